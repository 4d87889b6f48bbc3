"""How well records fit the layouts of a supplement, field by field."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from operator import itemgetter

from a424conv.basics.memos import per_thread
from a424conv.basics.supplements import Supplement
from a424conv.text.records import LAYOUTS
from a424conv.text.tables.codec import Codec, InSupplements
from a424conv.text.tables.layout import BODY, Continuation, Layout, kind_of

from .lookup import Layouts


@per_thread
def _layouts(supplement: Supplement) -> Layouts:
    return Layouts(Codec(supplement))


def has_fault(line: str, supplement: Supplement) -> bool:
    """Whether a record has no layout, or a field that cannot be read, blank columns included."""
    layouts = _layouts(supplement)
    layout = layouts.of(line)
    return layout is None or any(layouts.table(layout, line).faults(line))


def _disputed_columns(layout: Layout, supplements: Collection[Supplement]) -> Iterator[int]:
    """The columns, from 0, that do not mean the same in all these supplements."""

    def holding(part: InSupplements) -> int:
        return sum(part.since <= supplement.level <= part.until for supplement in supplements)

    if not holding(layout):
        return
    continuations = [continuation for continuation in layout.continuations if holding(continuation)]
    tables: list[Layout | Continuation] = [layout, *continuations]
    for table in tables:
        if min(holding(table), holding(layout)) < len(supplements):
            yield layout.number_column  # the application type
        for field in table.fields:
            if holding(field) and min(holding(field), holding(table), holding(layout)) < len(supplements):
                yield from (
                    column for part in field.parts for column in range(part.first - 1, min(part.last, BODY.stop))
                )


def _picker(kind: str, supplements: Collection[Supplement]) -> Callable[[str], object] | None:
    """A function that gives the same for records of a kind that these supplements dispute in the same way."""
    layouts = [layout for layout in LAYOUTS if kind in layout.kinds]
    columns = {column for layout in layouts for column in _disputed_columns(layout, supplements)}
    if not columns:
        return None
    columns |= {column for layout in layouts for column in (layout.number_column - 1, layout.number_column)} - {-1}
    starts, lasts = (sorted(column for column in columns if column + side not in columns) for side in (-1, 1))
    return itemgetter(*(slice(start, last + 1) for start, last in zip(starts, lasts, strict=True)))


def misfit_counts(lines: Iterable[str], kinds: Iterable[str], supplements: list[Supplement]) -> Counter[Supplement]:
    """For each supplement, how many records have a fault there and none in another. All are 0 if the first has none."""
    pickers = {kind: picker for kind in kinds if (picker := _picker(kind, supplements))}
    examples: dict[tuple[str, object], str] = {}
    weights: Counter[tuple[str, object]] = Counter()
    for line in lines if pickers else ():
        if picker := pickers.get(kind := kind_of(line)):
            examples.setdefault(sort := (kind, picker(line)), line)
            weights[sort] += 1
    counts: Counter[Supplement] = Counter()
    first, *others = supplements
    faulty = (line for line in examples.values() if has_fault(line, first))
    if any(not has_fault(line, other) for line in faulty for other in others):
        for sort, line in examples.items():
            faults = {supplement: has_fault(line, supplement) for supplement in supplements}
            counts.update({worse: weights[sort] for worse in supplements if faults[worse] and not all(faults.values())})
    return counts
