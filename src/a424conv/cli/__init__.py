"""The command line: the only place that prints."""

import os
import signal
import sys
from types import FrameType


def _terminated(number: int, frame: FrameType | None) -> None:
    # Leaving by an exception lets workers be stopped and partial files be removed.
    raise SystemExit(128 + number)


def main() -> None:
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is signal.SIG_DFL:
            signal.signal(getattr(signal, name), _terminated)
    try:
        from .app import app

        app()
    except KeyboardInterrupt:
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        try:
            sys.stdout.flush()
        except (BrokenPipeError, AttributeError):
            # Python would complain when it flushes again on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
