"""Takes keys strictly one after another.

Over a slow link a whole entry arrives at once. Textual would route each key before the one ahead of it
has had its effect: digits would miss the form that is opening, and Enter would overtake the last of them.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable

from textual import events
from textual.message_pump import MessagePump

from onboard.dashboard.host import Host

LONGEST_WAIT_S = 5.0


class Typeahead:
    def __init__(self, host: Host, route: Callable[[events.Event], Awaitable[None]]) -> None:
        self._host = host
        self._route = route
        self._waiting: deque[events.Event] = deque()

    def takes(self, event: events.Event) -> bool:
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            return False
        self._waiting.append(event)
        if len(self._waiting) == 1:
            self._host.run_worker(self._work_off())
        return True

    async def _work_off(self) -> None:
        while self._waiting:
            path = self._host.focused.ancestors_with_self if self._host.focused else None
            await self._route(self._waiting[0])
            # A key gives the focus back to a terminal that had lost it.
            for node in path or (self._host.focused or self._host.screen).ancestors_with_self:
                await _caught_up(node)
            if self._host.dialog:
                await _caught_up(self._host.dialog)
            self._waiting.popleft()


async def _caught_up(node: MessagePump) -> None:
    """Returns when `node` has handled all that it was sent so far, or has been removed."""
    reached: asyncio.Future[None] = asyncio.Future()
    if node.is_attached and node.call_later(reached.set_result, None):
        removed = () if isinstance(node, Host) else (node.task,)
        await asyncio.wait((reached, *removed), timeout=LONGEST_WAIT_S, return_when=asyncio.FIRST_COMPLETED)
