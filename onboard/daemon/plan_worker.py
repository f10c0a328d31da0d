"""Makes one plan in a process of its own, so that neither its time nor its memory is the monitor's."""

import os
import pickle
import sys

import msgspec

from onboard.control.protocol import Reply
from onboard.deballast.planner import make_plan
from onboard.errors import InputError


def main() -> None:
    os.nice(10)
    try:
        reply = Reply(msgspec.Raw(msgspec.json.encode(make_plan(*pickle.load(sys.stdin.buffer)))))
    except InputError as error:
        reply = Reply(error=str(error))
    sys.stdout.buffer.write(b"\n" + msgspec.json.encode(reply))


if __name__ == "__main__":
    main()
