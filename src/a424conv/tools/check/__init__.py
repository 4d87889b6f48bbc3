"""The rules that need only the model. Each looks at one element, with its ancestors."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from a424conv import model as m

from . import minima, path_points, procedures, ranges
from .findings import Finding, Lineage

_Check = Callable[[Lineage], Iterable[Finding]]
_CHECKS: tuple[tuple[type | tuple[type, ...], _Check], ...] = (
    (ranges.CLASSES, ranges.check),
    (m.ProcedureRoute, procedures.check_route),
    (m.FinalApproach, procedures.check_final),
    (m.PathPoint, path_points.check_crc),
    (m.GbasPathPoint, path_points.check_alert_limits),
    (m.Minima, minima.check),
)


@cache
def _checks(cls: type) -> tuple[_Check, ...]:
    return tuple(check for classes, check in _CHECKS if issubclass(cls, classes))


def findings(lineage: Lineage) -> Iterator[Finding]:
    """What is wrong with the last element of `lineage`."""
    for check in _checks(lineage[-1].__class__):
        yield from check(lineage)
