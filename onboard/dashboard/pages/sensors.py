"""The sensors, and the cross-checks between them and the calculation."""

from textual.app import ComposeResult

from onboard.dashboard.pages.page import Page
from onboard.dashboard.widgets.cross_checks import CrossChecks
from onboard.dashboard.widgets.sensors import SensorTable


class SensorsPage(Page):
    title = "Sensors"

    def compose(self) -> ComposeResult:
        yield SensorTable()
        yield CrossChecks()
