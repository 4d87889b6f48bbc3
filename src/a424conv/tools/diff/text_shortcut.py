"""Leaves unread the groups of records that two text files share, where nothing around them changes their meaning.

A group is read by itself, but for its references. What those mean depends on the records that have the identifiers
which it names, and on whether these prove readable.
"""

from array import array
from collections.abc import Hashable, Iterable
from operator import itemgetter

from a424conv.diagnostics import Diagnostic
from a424conv.model import RecordKey
from a424conv.pipeline.parts import Part
from a424conv.pipeline.text_source import TextSource
from a424conv.text.inspection.carried import own_key
from a424conv.text.reading.index import GroupIndex, is_within_port, plain
from a424conv.text.reading.survey import Survey
from a424conv.text.tables.identity import identify
from a424conv.text.tables.layout import BODY, CYCLE

from .features import AsStated, Contents
from .sides import Side

_BODY, _CYCLE = itemgetter(BODY), itemgetter(CYCLE)


def _meaning(line: str, survey: Survey) -> Hashable:
    """A cycle that is no number may leave a record unreadable. Beyond ASCII, the encoding says what a line spells."""
    if line.isascii() and line[CYCLE].isdigit():
        return line[BODY]
    return line[BODY], line[CYCLE].isdigit() or line[CYCLE], line.isascii() or survey.encoding


def _fingerprints(survey: Survey) -> dict[bytes, int]:
    """By the hashes of its records, the number of each group that can be told from those alone."""
    hashes = array("q")
    for lines in survey.chunks():
        is_plain = all(map(str.isascii, lines)) and all(map(str.isdigit, set(map(_CYCLE, lines))))
        hashes.extend(map(hash, map(_BODY, lines) if is_plain else (_meaning(line, survey) for line in lines)))
    numbers, groups = {}, survey.groups
    for number, family in enumerate(groups.families):
        runs = groups.runs(number)
        of_group = hashes[runs[0] : runs[1]]
        for index in range(2, len(runs), 2):
            of_group += hashes[runs[index] : runs[index + 1]]
        # Whether a record only repeats another depends on its cycle too.
        if family is not None and (survey.is_sorted or len(set(of_group)) == len(of_group)):
            numbers[of_group.tobytes()] = number
    return numbers


def _twins(old: Survey, new: Survey) -> dict[int, int]:
    """For each group of `old` that `new` has too, its number there."""
    in_new = _fingerprints(new)
    return {number: in_new[hashes] for hashes, number in _fingerprints(old).items() if hashes in in_new}


def _keyed(survey: Survey, numbers: list[int]) -> dict[RecordKey, list[str]]:
    """The records of these groups that others can name."""
    records: dict[RecordKey, list[str]] = {}
    for part in survey.groups.plan(numbers):
        for group in survey.part(part).groups():
            for _, line in group.lines:
                if key := own_key(line):
                    records.setdefault(key, []).append(line[BODY])
    return records


def _names(keys: Iterable[RecordKey]) -> set[str]:
    """What a group must state in order to refer to one of these records."""
    return {plain(key.port if is_within_port(key.section) else key.identifier) for key in keys}


def _only_read(_: Part) -> tuple[Contents, list[Diagnostic]]:
    return Contents([], [], set()), []


def unshared(old: Side[TextSource], new: Side[TextSource]) -> tuple[Contents, Contents] | None:
    """The contents of two files, less some that both have. None if nothing, or little, can be left out."""
    if old.source.survey.supplement is not new.source.survey.supplement:
        return None
    twins, index = _twins(old.source.survey, new.source.survey), GroupIndex(old.source.survey)

    def unmatched() -> list[list[int]]:
        sides = ((old, twins.keys()), (new, set(twins.values())))
        return [[at for at in range(len(side.source.survey.groups.families)) if at not in same] for side, same in sides]

    def give_up(numbers: set[int]) -> bool:
        """Have these groups of the old file read after all, and their twins. Returns whether any is new."""
        return bool([twins.pop(number) for number in numbers & twins.keys()])

    if 2 * len(twins) < max(len(side.source.survey.groups.families) for side in (old, new)):
        return None
    before, after = (_keyed(side.source.survey, at) for side, at in zip((old, new), unmatched(), strict=True))
    keys = [*before, *after]
    unsettled = _names(key for key in keys if before.get(key) != after.get(key))
    del before, after
    give_up(index.naming(unsettled))
    while True:
        stated, restated = (
            side.collect(side.source.run(AsStated(gives_named=True), groups=numbers))
            for side, numbers in zip((old, new), unmatched(), strict=True)
        )
        # What is referred to may be unreadable, which only reading it shows.
        named, known = index.holding(stated.named | restated.named) & twins.keys(), old.source.missing
        old.collect(old.source.run(_only_read, groups=sorted(named)))
        if old.source.missing != known:
            give_up(named)
            continue
        in_doubt = old.source.missing ^ new.source.missing
        further = _names(key for key in keys if in_doubt and identify(key) in in_doubt) - unsettled
        unsettled |= further
        if not give_up(index.naming(further)):
            return stated, restated
