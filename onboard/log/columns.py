"""Exact, compact storage for columns of numbers that have few decimals."""

import zlib
from collections.abc import Sequence

import msgspec
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

LARGEST_EXACT = 2.0**50
PLANES = 8


class Column(msgspec.Struct, frozen=True, array_like=True):
    """value = (base + step × the residuals summed `order` times) / 10^decimals, but for the exceptions."""

    count: int
    decimals: int
    base: int
    step: int
    order: int
    exceptions: dict[int, float]


class PackedColumns(msgspec.Struct, frozen=True, array_like=True):
    columns: list[Column]
    planes: list[bytes]  # each holds one byte of every residual, the least significant first


def pack_columns(columns: Sequence[tuple[Floats, int]], *, repetitive: bool) -> PackedColumns:
    """Packs (values, decimals) pairs. Searching for repeats pays for patterns, and only costs for noise."""
    reduced = [_reduce(values, decimals) for values, decimals in columns]
    residuals = np.concatenate([np.zeros(0, np.int64), *(part for _, part in reduced)])
    zigzag = ((residuals << 1) ^ (residuals >> 63)).astype("<u8")
    width = (int(zigzag.max(initial=0)).bit_length() + 7) // 8
    planes = zigzag.view(np.uint8).reshape(-1, PLANES)
    strategy = zlib.Z_DEFAULT_STRATEGY if repetitive else zlib.Z_RLE
    return PackedColumns(
        [column for column, _ in reduced], [_deflate(planes[:, i].tobytes(), strategy) for i in range(width)]
    )


def unpack_columns(packed: PackedColumns) -> list[list[float]]:
    counts = [column.count for column in packed.columns]
    planes = np.zeros((sum(counts), PLANES), np.uint8)
    for i, plane in enumerate(packed.planes):
        planes[:, i] = np.frombuffer(zlib.decompress(plane), np.uint8)
    zigzag = planes.view("<i8").ravel()
    parts = np.split((zigzag >> 1) ^ -(zigzag & 1), np.cumsum(counts))
    return [_restore(column, part) for column, part in zip(packed.columns, parts, strict=False)]


def _reduce(values: Floats, decimals: int) -> tuple[Column, Integers]:
    scale = 10.0**decimals
    whole = np.rint(np.where(np.abs(values) < LARGEST_EXACT / scale, values, 0.0) * scale).astype(np.int64)
    # Comparing bits catches -0.0 as well as values with more decimals.
    inexact = np.flatnonzero((whole / scale).view(np.int64) != values.view(np.int64))
    exceptions = dict(zip(inexact.tolist(), values[inexact].tolist(), strict=True))
    base = int(whole[0]) if len(whole) else 0
    step = int(np.gcd.reduce(whole - base)) or 1
    candidates = [(whole - base) // step]
    for _ in range(2):
        differences = candidates[-1].copy()
        differences[1:] -= candidates[-1][:-1]
        candidates.append(differences)
    # Noise about a level is smallest as it is; a ramp or a swing, as first or second differences.
    middle = int(candidates[0].mean()) if len(whole) else 0
    candidates[0] -= middle
    order = int(np.argmin([np.abs(candidate).sum(dtype=float) for candidate in candidates]))
    base += middle * step if order == 0 else 0
    return Column(len(values), decimals, base, step, order, exceptions), candidates[order]


def _restore(column: Column, residuals: Integers) -> list[float]:
    for _ in range(column.order):
        residuals = np.cumsum(residuals)
    values: list[float] = ((column.base + column.step * residuals) / 10.0**column.decimals).tolist()
    for index, value in column.exceptions.items():
        values[index] = value
    return values


def _deflate(data: bytes, strategy: int) -> bytes:
    compressor = zlib.compressobj(strategy=strategy)
    return compressor.compress(data) + compressor.flush()
