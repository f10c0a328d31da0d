"""Shear and bending."""

from textual.app import ComposeResult
from textual.containers import Horizontal

from onboard.dashboard.pages.page import Page
from onboard.dashboard.widgets.sections import SectionTable
from onboard.dashboard.widgets.strength_plot import StrengthPlot


class HullPage(Page):
    title = "Hull"

    def compose(self) -> ComposeResult:
        yield Horizontal(StrengthPlot("shear"), StrengthPlot("bending"))
        yield SectionTable()
