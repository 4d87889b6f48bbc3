"""The command line: the only place that prints."""

import gc
import os
import signal
import sys
from types import FrameType

_ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def _end(number: int, frame: FrameType | None) -> None:
    # An exception lets workers be stopped and partial files be removed, which no second signal may cut short.
    for own in _ENDING:
        signal.signal(own, lambda number, frame: None)
    raise SystemExit(128 + number)


def main() -> None:
    gc.disable()  # the process is short-lived and makes no cycles worth collecting
    for number in _ENDING:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _end)
    try:
        from .app import app

        app()
    finally:
        gc.freeze()  # or Python would collect on the way out after all
        try:
            sys.stdout.flush()
        except (OSError, AttributeError):
            # Python would complain when it flushes again on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
