"""The command line: the only place that prints."""

import atexit
import gc
import os
import signal
import sys
from types import FrameType

#: The signals with which a terminal, a scheduler or a limit ends a process.
_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGALRM", "SIGUSR1", "SIGUSR2", "SIGBREAK")
_ENDING = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]


class _Signals:
    """Turns a signal into an exception, which stops workers and removes partial files, and then ends by it."""

    def __init__(self) -> None:
        self.received: int | None = None
        atexit.register(self._end)
        for number in _ENDING:
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                signal.signal(number, self._receive)

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if self.received is None:  # no second signal may cut the clearing up short
            self.received = number
            raise SystemExit(128 + number)

    def _end(self) -> None:
        # A shell goes on with its loop after a command that merely exits, whatever the status.
        if self.received is not None and os.name == "posix":
            signal.signal(self.received, signal.SIG_DFL)
            signal.raise_signal(self.received)


def main() -> None:
    gc.disable()  # the process is short-lived and makes no cycles worth collecting
    signals = _Signals()
    # Imported only now, so that Ctrl-C meanwhile gives no traceback.
    from a424conv.diagnostics import DataError

    from . import streams
    from .app import app
    from .messages import DATA_AT_FAULT, show

    streams.take_over()
    try:
        try:
            app(prog_name="a424conv")  # also under `python -m`, where a shell could not complete the name
        finally:
            if signals.received is None:
                sys.stdout.flush()
    except DataError as error:  # standard output could not take the last of what was printed
        show(error.diagnostics)
        raise SystemExit(DATA_AT_FAULT) from None
    finally:
        gc.freeze()  # or Python would collect on the way out after all
