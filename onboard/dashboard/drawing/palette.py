"""The colours by day and by night, for a full terminal and for the Linux console's sixteen."""

from typing import get_args

from rich.style import Style
from textual.color import Color
from textual.theme import Theme

from onboard.dashboard.drawing.text import Back, Tone

# name: day, night, console, console at night. Night has little blue, which spoils dark adaptation.
_COLOURS = {
    "paper": ("#0c141d", "#000000", "black", "black"),
    "shade": ("#1e2d3d", "#1f0f06", "blue", "black"),
    "text": ("#c9d5e0", "#b26a30", "white", "yellow"),
    "strong": ("#ffffff", "#d0853f", "bright_white", "yellow"),
    "dim": ("#8296a9", "#935626", "cyan", "yellow"),
    "frame": ("#34495e", "#42230e", "bright_black", "bright_black"),
    "accent": ("#5cc8f0", "#b8742e", "bright_cyan", "yellow"),
    "good": ("#4fd18b", "#66802b", "bright_green", "green"),
    "warn": ("#f5c044", "#c79a1c", "bright_yellow", "bright_yellow"),
    "bad": ("#ff6161", "#e5301f", "bright_red", "bright_red"),
    "unknown": ("#ff9f5a", "#d1701c", "bright_magenta", "magenta"),
    "trial": ("#c9a0ff", "#9c5560", "magenta", "magenta"),
    "sea": ("#102c47", "#120902", "blue", "black"),
    "water": ("#4a9fe8", "#7d5a33", "cyan", "yellow"),
    "cargo": ("#d2ab5c", "#85581c", "yellow", "yellow"),
    "oil": ("#b58a78", "#70402b", "white", "yellow"),
}


class Palette:
    def __init__(self, *, night: bool, console: bool) -> None:
        self.night = night
        self.console = console
        self._colours = {name: choices[2 * console + night] for name, choices in _COLOURS.items()}
        self.styles: dict[tuple[Tone, Back], Style] = {
            (tone, back): self._style(tone, back) for tone in get_args(Tone) for back in get_args(Back)
        }

    def _style(self, tone: Tone, back: Back) -> Style:
        colour = self._colours[tone]
        # On the console bold means bright, and a background cannot be bright.
        bold = not self.console and (tone == "strong" or back == "solid")
        if back != "solid":
            return Style(color=colour, bgcolor=self._colours["paper" if back == "plain" else back], bold=bold)
        background = colour.removeprefix("bright_")
        ink = "bright_white" if background == "red" else self._colours["paper"]
        return Style(color=ink, bgcolor=background, bold=bold)

    def theme(self) -> Theme:
        """The same colours as variables for the style sheet."""
        css = {
            name: f"ansi_{colour}" if self.console else Color.parse(colour).hex
            for name, colour in self._colours.items()
        }
        return Theme(
            name=f"onboard{'-console' * self.console}{'-night' * self.night}",
            primary=css["accent"],
            foreground=css["text"],
            background=css["paper"],
            ansi=self.console,
            variables={f"tone-{name}": colour for name, colour in css.items()}
            | {"ansi-background": "ansi_black", "ansi-foreground": "ansi_white"},
        )
