"""Makes one plan in a process of its own, so that neither its time nor its memory is the monitor's."""

import os
import pickle
import signal
import sys

import msgspec

from onboard.control.protocol import Reply
from onboard.deballast.planner import make_plan
from onboard.errors import InputError


def main() -> None:
    os.nice(10)
    for number in (signal.SIGPIPE, signal.SIGINT):  # with the daemon gone, end without a word
        signal.signal(number, signal.SIG_DFL)
    try:
        task = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return
    try:
        reply = Reply(msgspec.Raw(msgspec.json.encode(make_plan(*task))))
    except InputError as error:
        reply = Reply(error=str(error))
    sys.stdout.buffer.write(b"\n" + msgspec.json.encode(reply))


if __name__ == "__main__":
    main()
