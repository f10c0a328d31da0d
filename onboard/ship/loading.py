"""One row of a condition from what is known of it. A figure that is given wins over the ship's tables."""

import math
from collections.abc import Iterable

from onboard.errors import InputError
from onboard.ship import shifting
from onboard.ship.amount import Amount, find_amount
from onboard.ship.compartment import Compartment, Contents
from onboard.ship.condition import OVERFULL_PCT, Weight
from onboard.ship.kinds import GRANULAR, HOLD, LIQUIDS, weight_kind
from onboard.ship.model import Ship
from onboard.ship.table import EDGE_SHARE
from onboard.spelling import quote, squash, suggest

Centres = tuple[float | None, float | None, float | None]

SAME_WEIGHT_T = 0.005
NEGLIGIBLE_SHARE_OF_LIGHTSHIP = 0.005
DENSITY_T_M3 = (0.01, 25.0)
LIQUID_DENSITY_T_M3 = (0.4, 3.0)
OVERHANG_SHARE_OF_LPP = 0.25
HIGHEST_M = 150.0


def fill(
    ship: Ship,
    name: str,
    *,
    weight_t: float | None = None,
    volume_m3: float | None = None,
    level_m: float | None = None,
    ullage_m: float | None = None,
    fill_pct: float | None = None,
    kind: str | None = None,
    density_t_m3: float | None = None,
    stowage_factor_m3_t: float | None = None,
    lcg_m: float | None = None,
    tcg_m: float | None = None,
    vcg_m: float | None = None,
    fsm_tm: float | None = None,
    grain_moment_tm: float | None = None,
    aft_m: float | None = None,
    fwd_m: float | None = None,
    like: Weight | None = None,
) -> Weight:
    """`like` is the row being replaced: it gives kind, density and extent, and the centres if no table does.

    Its free surface and grain moment stand only while its weight does. At another level they are not known.
    """
    compartment = ship.compartments.get(name)
    try:
        _check_sizes(weight_t, volume_m3, level_m, ullage_m, fill_pct, fsm_tm, grain_moment_tm)
        kind = _kind(kind, compartment, like, grain_moment_tm)
        if ullage_m is not None and level_m is None:
            level_m = _level_below(compartment, ullage_m)
        if like and weight_t is None and volume_m3 is None and level_m is None and fill_pct is None:
            weight_t = like.weight_t
        density_t_m3 = _density(density_t_m3, stowage_factor_m3_t, kind)
        usual_t_m3 = _usual_density(compartment, like, kind)
        amount = find_amount(compartment, weight_t, volume_m3, level_m, fill_pct, density_t_m3, usual_t_m3)
        if kind == HOLD and amount.weight_t:
            raise InputError(
                "has no kind", cure="Say what is in the hold: grain, bulk, timber, cargo or ballast."
            )
        contents = _contents(compartment, amount, kind, needed=lcg_m is None or vcg_m is None)
        if (
            aft_m is None
            and fwd_m is None
            and (spread := like if like and like.aft_m is not None else compartment)
        ):
            aft_m, fwd_m = spread.aft_m, spread.fwd_m
        lcg_m, tcg_m, vcg_m = _centres(ship, (lcg_m, tcg_m, vcg_m), compartment, contents, like, amount)
    except InputError as error:
        raise InputError(f"{name}: {error.problem}", cure=error.cure) from None
    unchanged = like if like and like.kind == kind and _same_amount(like, amount) else None
    if fsm_tm is None:
        is_liquid = kind in LIQUIDS or (
            compartment is not None and compartment.kind != HOLD and _flows(compartment)
        )
        fsm_tm = (
            shifting.free_surface_tm(compartment, contents, amount) if is_liquid else _solid_fsm(like, kind)
        )
        fsm_tm = unchanged.fsm_tm if fsm_tm is None and unchanged else fsm_tm
    if grain_moment_tm is None and (
        kind in GRANULAR or (like and like.kind == kind and like.grain_moment_tm)
    ):
        grain_moment_tm = shifting.grain_moment_tm(contents, amount, vcg_m, ship.grain)
        grain_moment_tm = (
            unchanged.grain_moment_tm if grain_moment_tm is None and unchanged else grain_moment_tm
        )
    return Weight(
        name=name,
        kind="cargo" if kind == HOLD else kind,
        weight_t=amount.weight_t,
        lcg_m=lcg_m,
        tcg_m=tcg_m,
        vcg_m=vcg_m,
        fsm_tm=fsm_tm,
        grain_moment_tm=grain_moment_tm,
        density_t_m3=amount.density_t_m3,
        aft_m=aft_m,
        fwd_m=fwd_m,
        volume_m3=amount.volume_m3,
        level_m=contents.level_m if contents and level_m is None else level_m,
        fill_pct=amount.fill_pct,
    )


def worst_free_surface_tm(
    ship: Ship, name: str, density_t_m3: float, from_t: float = 0.0, to_t: float = math.inf
) -> float | None:
    """The largest moment that the tank passes through between two weights. None if nothing gives it."""
    compartment = ship.compartments.get(name)
    if compartment is None:
        return None
    least_t, most_t = sorted((from_t, to_t))
    inertia_m4 = shifting.worst_inertia_m4(compartment, least_t / density_t_m3, most_t / density_t_m3)
    return None if inertia_m4 is None else inertia_m4 * density_t_m3


def find_name(names: Iterable[str], typed: str) -> str:
    """The name meant, whatever the case, spaces and punctuation."""
    known = list(names)
    matches = [typed] if typed in known else [name for name in known if squash(name) == squash(typed)]
    if not matches:
        raise InputError(f"nothing is called {quote(typed)}", cure=suggest(typed, known))
    if len(set(matches)) > 1:
        raise InputError(
            f"{quote(typed)} may mean {' or '.join(map(quote, matches))}", cure="Type it exactly."
        )
    return matches[0]


def _check_sizes(*sizes: float | None) -> None:
    for size in sizes:
        if size is not None and not 0 <= size < 1e9:
            raise InputError(f"an amount or a moment cannot be {size:g}")


def _kind(
    typed: str | None, compartment: Compartment | None, like: Weight | None, grain_tm: float | None
) -> str:
    """HOLD for a hold whose cargo is not named: taking it for solid would skip the grain criteria."""
    if typed is not None:
        return HOLD if squash(typed) == HOLD else weight_kind(typed)
    in_hold = compartment is not None and compartment.kind == HOLD
    if like and not (in_hold and like.weight_t == 0 and like.kind == "cargo"):
        return like.kind
    if grain_tm:
        return "grain"
    return compartment.kind if compartment else "other"


def _flows(compartment: Compartment) -> bool:
    """A compartment of kind cargo or other is a tank if the ship's files describe it as one."""
    if compartment.kind in LIQUIDS or compartment.max_inertia_m4 is not None:
        return True
    return compartment.soundings is not compartment.hold_table or compartment.density_t_m3 is not None


def _solid_fsm(like: Weight | None, kind: str) -> float | None:
    """A row that was given a free surface holds a liquid, whatever its kind."""
    return None if like and like.kind == kind and like.fsm_tm != 0 else 0.0


def _level_below(compartment: Compartment | None, ullage_m: float) -> float:
    datum_m = compartment.ullage_datum_m if compartment else None
    if datum_m is None:
        raise InputError(
            "nothing says where its ullage is taken from", cure="Give ullage_datum_m in compartments.csv."
        )
    if ullage_m > datum_m * (1 + EDGE_SHARE):
        raise InputError(f"an ullage of {ullage_m:g} m is below its bottom, which is at {datum_m:g} m")
    return max(datum_m - ullage_m, 0.0)


def _density(density_t_m3: float | None, stowage_factor_m3_t: float | None, kind: str) -> float | None:
    if stowage_factor_m3_t is not None:
        stowed_t_m3 = 1 / stowage_factor_m3_t if stowage_factor_m3_t else math.inf
        if density_t_m3 is not None and not math.isclose(density_t_m3, stowed_t_m3, rel_tol=0.02):
            raise InputError("its density and its stowage factor disagree", cure="Give one of them.")
        density_t_m3 = stowed_t_m3
    low, high = LIQUID_DENSITY_T_M3 if kind in LIQUIDS else DENSITY_T_M3
    if density_t_m3 is not None and not low <= density_t_m3 <= high:
        cure = "Give densities in t/m³ and stowage factors in m³/t."
        raise InputError(f"its density cannot be {density_t_m3:g} t/m³", cure=cure)
    return density_t_m3


def _usual_density(compartment: Compartment | None, like: Weight | None, kind: str) -> float | None:
    if like and like.kind == kind and like.density_t_m3:
        return like.density_t_m3
    if compartment and compartment.density_t_m3 and compartment.kind in (kind, HOLD):
        return compartment.density_t_m3
    if compartment and compartment.kind != HOLD and kind not in ("ballast", "fresh"):
        return compartment.density_t_m3
    return {"ballast": 1.025, "fresh": 1.0}.get(kind)


def _contents(compartment: Compartment | None, amount: Amount, kind: str, *, needed: bool) -> Contents | None:
    """The table's row. An overfull row with its own centres is let through, for the verdict to doubt."""
    if compartment is None or amount.volume_m3 is None:
        return None
    table = compartment.soundings if kind in LIQUIDS else compartment.hold_table or compartment.soundings
    most_m3 = table.volumes_m3[-1] if table else compartment.capacity_m3
    if most_m3 and amount.volume_m3 > most_m3 * OVERFULL_PCT / 100:
        if needed:
            problem = f"{amount.weight_t:.1f} t is {amount.volume_m3:.1f} m³, and it holds {most_m3:.1f} m³"
            raise InputError(problem, cure="Check the amount and the density.")
        return None
    return table and table.at_volume(min(max(amount.volume_m3, table.volumes_m3[0]), table.volumes_m3[-1]))


def _centres(
    ship: Ship,
    given: Centres,
    compartment: Compartment | None,
    contents: Contents | None,
    like: Weight | None,
    amount: Amount,
) -> tuple[float, float, float]:
    sources = [given]
    if contents:
        sources.append((contents.lcg_m, contents.tcg_m, contents.vcg_m))
    if compartment:
        sources.append((compartment.lcg_m, compartment.tcg_m, compartment.vcg_m))
    if like:
        outgrown = (compartment is not None or like.kind in LIQUIDS) and _outgrows(ship, like, amount)
        sources.append((like.lcg_m, like.tcg_m, None if outgrown else like.vcg_m))
    sources.append((None, 0.0, None) if amount.weight_t else (_middle_x_m(ship, compartment), 0.0, 0.0))
    lcg_m, tcg_m, vcg_m = (
        next((v for v in choices if v is not None), None) for choices in zip(*sources, strict=True)
    )
    if lcg_m is None or tcg_m is None or vcg_m is None:
        lacking = " and ".join(name for name, value in (("lcg_m", lcg_m), ("vcg_m", vcg_m)) if value is None)
        if compartment and compartment.soundings:
            raise InputError(
                "has no density with which to enter its table", cure="Give it, or the stowage factor."
            )
        raise InputError(f"no table gives its {lacking} at {amount.weight_t:g} t", cure="Give that too.")
    _check_aboard(ship, lcg_m, tcg_m, vcg_m)
    return lcg_m, tcg_m, vcg_m


def _middle_x_m(ship: Ship, compartment: Compartment | None) -> float:
    if compartment is None or compartment.aft_m is None or compartment.fwd_m is None:
        return ship.lpp_m / 2
    return (compartment.aft_m + compartment.fwd_m) / 2


def _outgrows(ship: Ship, like: Weight, amount: Amount) -> bool:
    """The VCG of a tank that was nearly empty would flatter the ship once it is filled."""
    return amount.weight_t > 2 * like.weight_t + NEGLIGIBLE_SHARE_OF_LIGHTSHIP * ship.lightship.weight_t


def _same_amount(like: Weight, amount: Amount) -> bool:
    same_density = like.density_t_m3 is None or like.density_t_m3 == amount.density_t_m3
    return same_density and abs(like.weight_t - amount.weight_t) < SAME_WEIGHT_T


def _check_aboard(ship: Ship, lcg_m: float, tcg_m: float, vcg_m: float) -> None:
    overhang_m = OVERHANG_SHARE_OF_LPP * ship.lpp_m
    # A crane may hold a load well outboard.
    reach_m = 3 * (ship.breadth_m or ship.lpp_m / 3)
    places = (
        ("lcg_m", lcg_m, -overhang_m, ship.lpp_m + overhang_m),
        ("tcg_m", tcg_m, -reach_m, reach_m),
        ("vcg_m", vcg_m, -ship.keel_m - 1.0, HIGHEST_M),
    )
    for column, value_m, low_m, high_m in places:
        if not low_m <= value_m <= high_m:
            cure = "Check it, and the booklet's axes under [axes] in ship.toml."
            raise InputError(f"{column} comes to {value_m:g} m, which is outside the ship", cure=cure)
