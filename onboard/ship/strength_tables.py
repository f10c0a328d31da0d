"""The loading manual's tables of hull strength."""

from dataclasses import dataclass

from onboard.ship.table import Floats, Table

GRAVITY_M_S2 = 9.80665


@dataclass(frozen=True, eq=False)
class Allowables:
    """One mode's limits at the read-out frames, from aft to forward. NaN: not printed at that frame."""

    frames: tuple[str, ...]  # as printed; "" for a row that gives only x_m
    x_m: Floats
    shear_pos_kn: Floats
    shear_neg_kn: Floats  # negative
    sag_knm: Floats  # negative
    hog_knm: Floats
    lines: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Bonjean:
    """Immersed section areas by station, from aft to forward, and by rising local moulded draft."""

    x_m: Floats
    drafts_m: Floats
    areas_m2: Floats  # stations × drafts, without gaps
    source: str = "bonjean.csv"
    lines: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class LightshipCurve:
    """Blocks of weight, each spread evenly over its extent. Blocks may overlap."""

    aft_m: Floats
    fwd_m: Floats
    weight_t: Floats
    source: str = "lightship.csv"
    lines: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class StrengthBase:
    """Base values of the tabular method. Each array is drafts × frames, in t and t·m, without gaps."""

    drafts_aft_m: tuple[float, ...]  # rising
    frames: tuple[str, ...]  # from aft to forward
    x_m: Floats
    shear_t: Floats
    shear_per_m_draft: Floats
    shear_per_m_trim: Floats
    bending_tm: Floats
    bending_per_m_draft: Floats
    bending_per_m_trim: Floats
    source: str = "strength_base.csv"
    lines: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True)
class WeightShare:
    """The share of a named weight that lies between a frame and the next read-out frame forward of it."""

    forward_of_frame: str
    frame_x_m: float
    share: float
    lcg_m: float
    line: int | None = None


@dataclass(frozen=True, eq=False)
class HoldMass:
    """Least and greatest mass in one hold or in adjacent holds, by the draft at their midlength."""

    name: str  # as printed
    holds: tuple[str, ...]  # names of compartments
    mode: str | None  # sea or harbour; None: both
    table: Table  # keyed by draft_m, with min_t and max_t
