"""All alarms, to acknowledge in any order."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from onboard.dashboard.pages.page import Page
from onboard.dashboard.widgets.alarm_table import AlarmTable
from onboard.monitor.commands import Acknowledge


class AlarmsPage(Page):
    title = "Alarms"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "acknowledge", "acknowledge this", key_display="Enter"),
        Binding("A", "acknowledge_all", "acknowledge all"),
    ]

    def compose(self) -> ComposeResult:
        yield AlarmTable()

    def action_acknowledge(self) -> None:
        if alarm := self.query_one(AlarmTable).chosen:
            self.host.tell(Acknowledge(alarm=alarm.id))

    def action_acknowledge_all(self) -> None:
        self.host.tell(Acknowledge())
