"""Drafts read by eye."""

from onboard.dashboard.dialogs.fields import Number
from onboard.dashboard.dialogs.form import Form, Values
from onboard.dashboard.drawing.text import Line, wrap
from onboard.monitor.commands import SetDrafts


class DraftsForm(Form):
    accept = "compare"

    def __init__(self) -> None:
        fields = [
            Number("fwd_m", "Forward", "m", needed=True),
            Number("mid_m", "Midship", "m", note="if read"),
            Number("aft_m", "Aft", "m", needed=True),
        ]
        super().__init__("Observed drafts", fields)

    def explain(self, width: int) -> list[Line]:
        text = (
            "The mean of both sides, carried to the perpendiculars. They check the weights, and change none."
        )
        return wrap(text, width, "dim")

    def submit(self, values: Values) -> None:
        self.send(SetDrafts(**values))
