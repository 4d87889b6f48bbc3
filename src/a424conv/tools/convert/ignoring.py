"""Which codes a conversion can be told to ignore."""

from collections.abc import Collection, Iterator
from importlib import import_module
from pkgutil import walk_packages

from a424conv import tools
from a424conv.diagnostics import Kind, Problem, Severity, UsageError

#: The tools that take part in a conversion, and have kinds of diagnostic of their own.
_TAKING_PART = (f"{tools.__name__}.base", f"{tools.__name__}.minima")


def all_kinds() -> Iterator[Kind]:
    for module in walk_packages(tools.__path__, f"{tools.__name__}."):
        if module.name.startswith(_TAKING_PART):
            import_module(module.name)
    for kinds in Kind.__subclasses__():
        if kinds.__module__.startswith(_TAKING_PART) or not kinds.__module__.startswith(tools.__name__):
            yield from kinds


def check_ignored(codes: Collection[str]) -> None:
    """Raise UsageError for a code that no conversion gives, or that is an error's."""
    kinds: dict[str, Kind] = {kind.code: kind for kind in Problem}
    if any(code not in kinds for code in codes):
        kinds = {kind.code: kind for kind in all_kinds()}
    for code in codes:
        if code not in kinds:
            from difflib import get_close_matches

            near = " or ".join(get_close_matches(str(code), sorted(kinds)))
            raise UsageError(f"{code!r} is no code that a conversion gives" + (near and f"; did you mean {near}?"))
        if kinds[code].severity is Severity.ERROR:
            raise UsageError(f"{code} cannot be ignored, since it is an error")
