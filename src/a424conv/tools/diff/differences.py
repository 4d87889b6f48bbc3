"""Pairs the elements of two outlines, and says how they differ."""

import re
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal

from a424conv.model.wording import attribute_words, identifier_in

from .outlines import IDENTIFIERS, Outline

#: Beyond this many possible pairs, elements that share a name are paired in their order rather than by likeness.
_MOST_PAIRS = 2500
#: Attributes whose values say what they are.
_SELF_EVIDENT = frozenset({"altitude constraint"})
_NAMED_BY_IDENTIFIER = frozenset(map(attribute_words, IDENTIFIERS.values()))
_BEFORE_NUMBER = re.compile(r"[a-z ]+ (?=(?:FL)?-?\d[^,;]*$)")
_ROUTE = re.compile(r"final|missed approach|common route|(runway |enroute )?transition")


@dataclass(frozen=True, slots=True, kw_only=True)
class Difference:
    """An element or carried line that was added or removed, or one value that changed. All of it is in words."""

    change: Literal["added", "removed", "changed"]
    key: str  # the element: "KXMP approach R09, final leg 020"
    attribute: str | None = None  # of a changed element
    old: str | None = None
    new: str | None = None

    def __str__(self) -> str:
        if self.change != "changed":
            detail = self.old or self.new
            return f"{self.key}: {self.change}{f' {detail}' if detail else ''}"
        old, new = self.old or "none", self.new or "none"
        name = "" if self.attribute in _SELF_EVIDENT and self.old else f"{self.attribute} "
        before_old, before_new = _BEFORE_NUMBER.match(old), _BEFORE_NUMBER.match(new)
        if before_old and before_new and before_old[0] == before_new[0]:
            new = new[before_new.end() :]
        return f"{self.key}: {name}{old} -> {new}"


def without_common(old: Iterable[Any], new: Iterable[Any]) -> tuple[list[Any], list[Any]]:
    """What only `old` has and what only `new` has, counting repeats."""
    before, after = Counter(old), Counter(new)
    return list((before - after).elements()), list((after - before).elements())


def _traits(outline: Outline) -> Iterator[Hashable]:
    name, known_by, facts, children = outline
    yield from ((name, known_by, *fact) for fact in facts.items())
    for child in children:
        yield from _traits(child)


def _closest(old: list[Outline], new: list[Outline]) -> list[tuple[int, int]]:
    """The indexes of as many pairs as there can be, those that have most in common first."""
    before, after = ([frozenset(_traits(own)) for own in side] for side in (old, new))
    if len(old) * len(new) <= _MOST_PAIRS:
        ranked = sorted(product(range(len(old)), range(len(new))), key=lambda at: len(before[at[0]] ^ after[at[1]]))
    else:
        places: dict[Hashable, deque[int]] = {}
        for index, traits in enumerate(after):
            places.setdefault(traits, deque()).append(index)
        ranked = [(index, same.popleft()) for index, traits in enumerate(before) if (same := places.get(traits))]
        rest_old = sorted(set(range(len(old))) - {one for one, _ in ranked})
        ranked += zip(rest_old, sorted(set(range(len(new))) - {other for _, other in ranked}), strict=False)
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for one, other in ranked:
        if one not in pairs and other not in taken:
            pairs[one] = other
            taken.add(other)
    return list(pairs.items())


#: The ways in which two elements are taken for the same, in the order in which they are tried.
_SAMENESS: tuple[Callable[[Outline], Hashable], ...] = (
    lambda own: own[:2],
    lambda own: own[1] and (own[0].rpartition(" ")[0], own[1]),  # it has been renumbered
    lambda own: own[0],
)


def _paired(old: list[Outline], new: list[Outline]) -> Iterator[tuple[Outline | None, Outline | None]]:
    for sameness in _SAMENESS:
        groups: dict[Hashable, tuple[list[Outline], list[Outline]]] = {}
        for side, outlines in enumerate((old, new)):
            for own in outlines:
                groups.setdefault(sameness(own), ([], []))[side].append(own)
        old, new = [], []
        for key, (before, after) in groups.items():
            if key and len(before) == len(after) == 1:
                yield before[0], after[0]
                continue
            pairs = dict(_closest(before, after) if key and before and after else ())
            yield from ((before[one], after[other]) for one, other in pairs.items())
            taken = set(pairs.values())
            old += [own for index, own in enumerate(before) if index not in pairs]
            new += [own for index, own in enumerate(after) if index not in taken]
    yield from ((own, None) for own in old)
    yield from ((None, own) for own in new)


def _is_same_fix(one: str, other: str) -> bool:
    """A document that lacks a fix's record can give only its identifier."""
    return one == identifier_in(other) or other == identifier_in(one)


def _changes(key: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[Difference]:
    for name in old | new:
        before, after = old.get(name), new.get(name)
        if before == after:
            continue
        if isinstance(before or after, tuple):
            before, after = map("; ".join, without_common(before or (), after or ()))
        elif name in _NAMED_BY_IDENTIFIER and _is_same_fix(before or "", after or ""):
            continue
        if before or after:
            yield Difference(change="changed", key=key, attribute=name, old=before or None, new=after or None)


def compare(old: list[Outline], new: list[Outline], owner: str = "") -> Iterator[Difference]:
    """How the elements `new` differ from `old`, in the order of their names."""
    pairs = (
        (own, before, after) for before, after in _paired(old, new) if before != after and (own := after or before)
    )
    for (name, known_by, *_), before, after in sorted(pairs, key=lambda pair: pair[0][0]):
        key = f"{owner}{',' if _ROUTE.match(name) else ''} {name}".lstrip(", ")
        if before is None:
            yield Difference(change="added", key=key, new=known_by or None)
        elif after is None:
            yield Difference(change="removed", key=key, old=known_by or None)
        else:
            yield from _changes(key, before[2], after[2])
            yield from compare(before[3], after[3], key)
