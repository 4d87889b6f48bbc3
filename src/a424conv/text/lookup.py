"""Finds the layout of a line on its own, without the records around it."""

from ..memos import cache
from .codec import Codec
from .compiler import Table
from .layout import PRIMARY_NUMBERS, Layout, kind_of
from .records import LAYOUTS


@cache
def _layouts(kind: str) -> tuple[Layout, ...]:
    return tuple(layout for layout in LAYOUTS if kind in layout.kinds)


def layouts_for(line: str, codec: Codec) -> list[Layout]:
    """The layouts that the codec's supplement has for records of this kind."""
    return [layout for layout in _layouts(kind_of(line)) if codec.has(layout)]


def title_of(kind: str) -> str | None:
    """What the records with these section and subsection codes are called."""
    titles = [layout.title.partition(" (")[0].split() for layout in _layouts(kind.ljust(2))]
    if not titles:
        return None
    # Where a kind has several layouts, their titles start alike.
    shared = next(
        (at for at, own in enumerate(zip(*titles, strict=False)) if len({w.strip(",") for w in own}) > 1), None
    )
    return " ".join(min(titles, key=len)[: shared or None]).strip(",")


def layout_for(line: str, codec: Codec) -> Layout | None:
    """The layout of a primary record, or one that has the line's kind of continuation."""
    layouts = layouts_for(line, codec)
    column = layouts[0].number_column if layouts else 0
    if not column or line[column - 1] in PRIMARY_NUMBERS:
        return next((own for own in layouts if own.accepts is None or own.accepts(line)), None)
    return next((own for own in layouts if line[column].upper() in codec.tables(own).by_letter), layouts[0])


def table_in(layout: Layout, line: str, codec: Codec) -> Table:
    """The fields of a line, which is a primary record of `layout` or one of its continuations."""
    tables, column = codec.tables(layout), layout.number_column
    if not column or line[column - 1] in PRIMARY_NUMBERS:
        return tables.primary
    return tables.by_letter.get(line[column].upper()) or tables.unknown


def table_for(line: str, codec: Codec) -> Table | None:
    layout = layout_for(line, codec)
    return table_in(layout, line, codec) if layout else None
