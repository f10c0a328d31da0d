"""Takes keys strictly one after another.

Over a slow link a whole entry arrives at once. Textual would route each key before the one ahead of it
has had its effect: digits would miss the form that is opening, and Enter would overtake the last of them.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from textual import events
from textual.message_pump import MessagePump

from onboard.dashboard.host import Host

LONGEST_WAIT_S = 0.5


class Typeahead:
    def __init__(self, host: Host, route: Callable[[events.Event], Awaitable[None]]) -> None:
        self._host = host
        self._route = route
        self._waiting: asyncio.Queue[events.Event] = asyncio.Queue()

    def takes(self, event: events.Event) -> bool:
        fresh = isinstance(event, events.Key | events.Paste) and not event.is_forwarded
        if fresh:
            self._waiting.put_nowait(event)
        return fresh

    async def run(self) -> None:
        while True:
            event = await self._waiting.get()
            path = (self._host.focused or self._host.screen).ancestors_with_self
            await self._route(event)
            for node in path:
                await _caught_up(node)
            if self._host.dialog:
                await _caught_up(self._host.dialog)
            self._waiting.task_done()


async def _caught_up(node: MessagePump) -> None:
    """Returns when `node` has handled all that it was sent so far, or has been removed."""
    reached = asyncio.Event()
    if node.call_later(reached.set):
        with suppress(TimeoutError):
            async with asyncio.timeout(LONGEST_WAIT_S):
                await reached.wait()
