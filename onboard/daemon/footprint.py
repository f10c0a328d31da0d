"""Keeps out of the daemon's memory what it does not use while it runs."""

import ctypes
import gc
import importlib.util
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable
from typing import TypeVar

from onboard.errors import InputError

Result = TypeVar("Result")

RARELY_USED = (
    "urllib.request",  # paho's HTTP proxies
    "dateutil.parser",  # sqlite-utils' command line
    "tempfile",  # and its migration files
    "difflib",  # suggestions after a typing error
    "tomllib",  # only the child reads the configuration and the ship
)
M_ARENA_MAX = -8
_LIBC = ctypes.CDLL(None)
_LOADING = threading.RLock()


def start_small() -> None:
    """Call before the daemon's libraries are imported, and before any thread starts."""
    for name in RARELY_USED:
        _load_on_first_use(name)
    if hasattr(_LIBC, "mallopt"):
        _LIBC.mallopt(M_ARENA_MAX, 1)  # glibc would give each thread a heap of its own


def settle() -> None:
    """Call once start-up is over. What it made lives for ever, so later collections need not walk it."""
    gc.collect()
    gc.freeze()


def release_freed_memory() -> None:
    gc.collect()  # only a full collection empties Python's free lists, which creep up to a megabyte or two
    if hasattr(_LIBC, "malloc_trim"):
        _LIBC.malloc_trim(0)


def in_child(work: Callable[[], Result]) -> Result:
    """Does the work in a forked process, which takes its imports and its garbage with it."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.close(reading)  # or it would wait for ever to write to a parent that was killed
            with os.fdopen(writing, "wb") as pipe:
                try:
                    pickle.dump(work(), pipe)
                except (InputError, OSError) as error:
                    pickle.dump(error, pipe)
        except BrokenPipeError:
            pass
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    if not answer:
        raise ChildProcessError("reading the ship was interrupted")
    result: Result | Exception = pickle.loads(answer)
    if isinstance(result, Exception):
        raise result
    return result


def _load_on_first_use(name: str) -> None:
    """Like `importlib.util.LazyLoader`, which Python 3.11's `import` statement itself sets off."""
    spec = None if name in sys.modules else importlib.util.find_spec(name)
    if spec is None or (loader := spec.loader) is None:
        return
    module = sys.modules[name] = importlib.util.module_from_spec(spec)

    def load(attribute: str) -> object:
        with _LOADING:
            if "__getattr__" in vars(module) and not attribute.startswith("__"):
                loader.exec_module(module)
                del vars(module)["__getattr__"]
        return object.__getattribute__(module, attribute)

    vars(module)["__getattr__"] = load
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], child, module)
