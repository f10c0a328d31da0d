"""The figures that an officer checks against the booklet."""

from onboard.dashboard.drawing.text import Line, Span, fit, flow
from onboard.dashboard.feed import Live
from onboard.dashboard.figures import figure
from onboard.dashboard.widgets.panel import LivePanel

_FIGURES = (
    ("KM", "km_m", "m"),
    ("KG", "kg_m", "m"),
    ("Free surface", "free_surface_m", "m"),
    ("KGo", "kgo_m", "m"),
    ("LCG", "lcg_m", "m"),
    ("TCG to starboard", "tcg_m", "m"),
    ("TPC", "tpc_t_cm", "t/cm"),
    ("Natural roll", "roll_period_s", "s"),
)


class Particulars(LivePanel):
    heading = "Particulars"

    def draw_live(self, live: Live, width: int, height: int) -> list[Line]:
        items = (
            [
                Span(f"{label:17}", "dim"),
                figure(getattr(live.snapshot.assessment, name), 3 if unit == "m" else 1, unit),
            ]
            for label, name, unit in _FIGURES
        )
        return flow((fit(item, 30) for item in items), width)
