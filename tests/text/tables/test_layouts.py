"""The layout tables, in every supplement."""

import pytest

from a424conv.basics.supplements import Supplement
from a424conv.text.records import LAYOUTS
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.compiled import tables_for
from a424conv.text.tables.fields import TEXT
from a424conv.text.tables.layout import field, table


def tables(supplement):
    codec = Codec(supplement)
    compiled = (tables_for(codec, layout) for layout in LAYOUTS if codec.has(layout))
    return [
        compiled_table
        for compiled_layout in compiled
        for compiled_table in (compiled_layout.primary, *compiled_layout.continuations)
    ]


@pytest.mark.parametrize("supplement", Supplement)
def test_every_layout_covers_each_column_once_and_compiles(supplement):
    for compiled_table in tables(supplement):
        columns = [
            column for row in compiled_table.fields for part in row.parts for column in range(part.first, part.last + 1)
        ]
        assert sorted(columns) == list(range(1, 133)), compiled_table.title
        assert callable(compiled_table.decode) and callable(compiled_table.encode)


def test_overlapping_fields_are_refused():
    with pytest.raises(ValueError, match="Second overlaps another field in column 5"):
        table([field(1, 5, "First", "", TEXT), field(5, 9, "Second", "", TEXT)], 22)
