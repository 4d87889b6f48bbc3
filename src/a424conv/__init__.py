"""Convert ARINC 424 navigation data between 132-column text and XML.

The public interface is `__all__` here and in `a424conv.model`. Every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import model
    from .commands.check import check
    from .commands.diff import Difference, diff
    from .commands.explain import FieldExplanation, explain
    from .commands.extract import extract
    from .commands.info import Info, info
    from .conversion import convert, read, write
    from .diagnostics import DataError, Diagnostic, Error, Report, Severity, UsageError
    from .tools.final_end_points import recode_final_end_points

__version__ = "0.1.0"

__all__ = [
    "DataError", "Diagnostic", "Difference", "Error", "FieldExplanation", "Info", "Report", "Severity", "UsageError",
    "check", "convert", "diff", "explain", "extract", "info", "model", "read", "recode_final_end_points", "write",
]  # fmt: skip

# Names are imported on first use, so that `a424conv --version` does not wait for the model.
_MODULES = {
    "conversion": ("convert", "read", "write"),
    "commands.check": ("check",),
    "commands.diff": ("Difference", "diff"),
    "commands.explain": ("FieldExplanation", "explain"),
    "commands.info": ("Info", "info"),
    "commands.extract": ("extract",),
    "tools.final_end_points": ("recode_final_end_points",),
    "diagnostics": ("DataError", "Diagnostic", "Error", "Report", "Severity", "UsageError"),
}


def __getattr__(name: str) -> Any:
    if name == "model":
        return import_module(".model", __name__)
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
