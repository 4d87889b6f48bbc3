"""The layer of landing minima: the rows of the minima table, without geometry."""

from collections.abc import Iterator
from typing import NamedTuple

from a424conv import model as m
from a424conv.model.minima_lines import AIRCRAFT
from a424conv.tools.minima.columns import COLUMNS
from a424conv.tools.minima.layout import conditions
from a424conv.tools.minima.rows import MinimaRow, port_rows

from .layer import Column, Layer, Scene


class _Line(NamedTuple):
    port: m.Port
    minima: MinimaRow


def _lines(scene: Scene) -> Iterator[tuple[_Line, None]]:
    return ((_Line(port, row), None) for port in scene.ports for row in port_rows(port, scene.keys))


def _category(letter: str) -> Column[_Line]:
    def minimum(line: _Line) -> int | None:
        value = line.minima.categories.get(letter)
        return value if isinstance(value, int) else None

    return Column(f"category_{letter.lower()}", int, minimum)


def _as_in_table(name: str) -> Column[_Line]:
    return Column(name, str, lambda line: COLUMNS[name].cell(line.minima))


MINIMA = Layer[_Line](
    "minima",
    None,
    _lines,
    [
        _as_in_table("airport"),
        Column("region", str, lambda line: line.port.icao_code),
        Column("procedure", str, lambda line: line.minima.approach),
        *map(_as_in_table, ("line", "line_name", "type")),
        *map(_category, AIRCRAFT),
        _as_in_table("unit"),
        Column("rnp_nm", float, lambda line: line.minima.rnp),
        Column("climb_gradient_percent", float, lambda line: line.minima.climb_gradient),
        Column("conditions", str, lambda line: conditions(line.minima)),
        _as_in_table("derived"),
        _as_in_table("customer"),
    ],
)
