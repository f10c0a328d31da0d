"""The base of every panel: it draws rows of text, and repaints only the rows that changed."""

from collections.abc import Callable
from typing import ClassVar

from rich.segment import Segment
from textual import events, getters
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from onboard.dashboard.drawing.text import Line, Tone, fit
from onboard.dashboard.feed import Live
from onboard.dashboard.host import Host
from onboard.spelling import printable

FAR = 1_000_000


class Panel(Widget):
    """What does not fit is counted in the border, and scrolls."""

    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "leaf(-1)"),
        Binding("pagedown", "leaf(1)"),
        Binding("home", f"move(-{FAR})"),
        Binding("end", f"move({FAR})"),
    ]
    host = getters.app(Host)
    heading = ""

    def __init__(self, classes: str = "") -> None:
        super().__init__(classes=classes)
        self.auto_links = False
        self.top = 0
        self._rows: list[Line] = []
        self._drawn_size: Size | None = None
        self.overflows = False
        self._captions = ("", "")
        self._frame_tone: Tone = "frame"

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def redraw(self) -> None:
        if self._drawn_size != self.size:
            self.invalidate()
            return
        before = self._rows
        self._lay_out()
        for y, (old, new) in enumerate(zip(before, self._rows, strict=True)):
            if old != new:
                self.refresh(Region(0, y, self.size.width, 1))

    def invalidate(self) -> None:
        """Forgets what was drawn, so that nothing old can show for even one frame."""
        self._drawn_size = None
        self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_size != self.size:
            self._lay_out()
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        styles = self.host.palette.styles
        width = self.size.width
        row = fit(self._rows[y] if y < len(self._rows) else [], width)
        return Strip([Segment(text, styles[tone, back]) for text, tone, back in row if text], width)

    def visible_rows(self, width: int, height: int) -> tuple[list[Line], int]:
        """The rows from `top` on, and how many more lie below them."""
        lines = self.draw(width, height)
        self.top = max(min(self.top, len(lines) - height), 0)
        return lines[self.top : self.top + height], max(len(lines) - height - self.top, 0)

    def tint_frame(self, tone: Tone) -> None:
        """A change of status also scrolls back to the top, where it is stated."""
        if tone != self._frame_tone:
            self.top = 0
            self.update_classes({f"-{self._frame_tone}": False, f"-{tone}": True})
            self._frame_tone = tone

    def _lay_out(self) -> None:
        width, height = self._drawn_size = self.size
        rows, below = self.visible_rows(width, height) if width > 0 and height > 0 else ([], 0)
        self._rows = rows + [[]] * (height - len(rows))
        self.overflows = bool(self.top or below)
        more = [f"{arrow} {count} more" for arrow, count in (("▲", self.top), ("▼", below)) if count]
        captions = printable(self.heading), "  ".join(more)
        if captions != self._captions:
            self._captions = captions
            self.border_title, self.border_subtitle = (Content(text) if text else None for text in captions)

    def allow_focus(self) -> bool:
        reachable = self.host.dialog is None or self.host.dialog in self.ancestors
        return reachable and (self.can_focus or self.overflows)

    def action_move(self, rows: int) -> None:
        self.top += rows
        self.redraw()

    def action_leaf(self, pages: int) -> None:
        self.action_move(pages * max(self.size.height - 2, 1))

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_move(1)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_move(-1)


class LivePanel(Panel):
    """A panel of the ship's figures: empty unless they are live."""

    def draw(self, width: int, height: int) -> list[Line]:
        return self.draw_live(self.host.live, width, height) if self.host.live else []

    def draw_live(self, live: Live, width: int, height: int) -> list[Line]:
        raise NotImplementedError


class Prose(Panel):
    """Text that its owner writes for a width, and that takes the height it needs."""

    def __init__(self, write: Callable[[int], list[Line]], heading: str = "", classes: str = "") -> None:
        super().__init__(classes)
        self._write = write
        self._height = 0
        self.heading = heading

    def draw(self, width: int, height: int) -> list[Line]:
        return self._write(width)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        self._height = len(self._write(width))
        return self._height

    def redraw(self) -> None:
        if len(self._write(self.size.width or self.host.size.width)) != self._height:
            self.refresh(layout=True)
        super().redraw()

    def invalidate(self) -> None:
        super().invalidate()
        self.refresh(layout=True)
