"""A publication in memory as a source."""

from collections.abc import Iterator

from a424conv.diagnostics import Diagnostic, Problem, UsageError
from a424conv.model import AeroPublication
from a424conv.model.declare import blank, members
from a424conv.model.soundness import first_fault, reference_fault
from a424conv.text.tables.identity import WHOLE_LISTS, keys

from .parts import Job, Outcome, Part


class ModelSource:
    """A publication in memory, which the caller may have edited in any way."""

    format = "model"

    def __init__(self, publication: AeroPublication) -> None:
        if not isinstance(publication, AeroPublication):
            raise UsageError(f"expected an AeroPublication, not {type(publication).__name__}")
        self.head, self.diagnostics = publication, list[Diagnostic]()
        if fault := first_fault(publication, {}):
            raise Problem.INVALID_MODEL.error(fault[1], path=fault[0])
        self._keys = keys(publication)
        if found := reference_fault(publication):
            problem = Problem.DANGLING_REFERENCE if found[2] else Problem.REPEATED_ID
            raise problem.error(found[1], path=found[0])

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        lists = (
            (name, getattr(self.head, name)) for name, member in members(AeroPublication).items() if member.is_list
        )
        cuts = (
            (name, start, features[start : start + size])
            for name, features in lists
            for size in [len(features) or 1 if name in WHOLE_LISTS else 200]
            for start in range(0, len(features), size)
        )
        for number, (name, start, features) in enumerate(cuts):
            publication = blank(AeroPublication)
            setattr(publication, name, features)
            yield Outcome(number, *job(Part(publication, self._keys, {name: start})))
