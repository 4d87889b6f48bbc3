"""What export and plot can report."""

from a424conv.diagnostics import Diagnostic, Kind, Severity
from a424conv.geometry.paths import Path


class Remark(Kind):
    """Why a map shows less than the file holds, or other than it."""

    FIX_NOT_DRAWN = Severity.WARNING, "Fixes without a position in the file leave gaps"
    NOT_DRAWN = Severity.WARNING, "Features whose data does not give their shape are not drawn"
    BOUNDARY_CROSSES = Severity.WARNING, "Boundaries that cross themselves are divided where they cross"
    FIRST_OF_SEVERAL = Severity.WARNING, "Several elements have the identifier asked for, and the first is drawn"


def gap_remark(path: Path, key: str) -> Diagnostic | None:
    """What to say of a gap. One that only follows from the gap before it needs no word."""
    if path.missing_fix:
        return Remark.FIX_NOT_DRAWN(f"the file gives no position for {path.missing_fix}", key=key)
    return Remark.NOT_DRAWN(f"it has {path.gap}", key=key) if path.gap and not path.follows_gap else None


def without_repeats(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """A missing fix is named once, at the first place that needs it."""
    firsts: dict[str | int, Diagnostic] = {}
    for index, diagnostic in enumerate(diagnostics):
        firsts.setdefault(diagnostic.message if diagnostic.code == Remark.FIX_NOT_DRAWN.code else index, diagnostic)
    return list(firsts.values())
