"""What comes of drawing a leg or a hold."""

from typing import NamedTuple

from .curves import Line


class Path(NamedTuple):
    """The lines of a leg or hold, or the reason why it has none."""

    #: One, but a leg that starts from several runways has one for each, and an initial fix has none.
    lines: tuple[Line, ...] = ()
    #: Whether some of it rests on an assumed speed, climb or turn, and not on the data.
    is_nominal: bool = False
    gap: str | None = None
    #: The identifier of the fix for want of which there is a gap.
    missing_fix: str | None = None
    #: Whether the gap is only there because the leg before has one.
    follows_gap: bool = False


def lacking(fix_name: str | None) -> Path:
    """The gap that a missing fix leaves."""
    return Path(gap=f"no position for {fix_name}", missing_fix=fix_name) if fix_name else Path(gap="no fix")
