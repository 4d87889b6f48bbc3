"""Takes a source through the layers to a target. It is read twice: for the positions of its fixes, then for rows."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from a424conv.diagnostics import Diagnostic, Problem
from a424conv.geometry.fixes import fixes_in
from a424conv.pipeline.files import File
from a424conv.pipeline.parts import Part, Source
from a424conv.text.tables.identity import keys
from a424conv.tools.maps.calls import writing
from a424conv.tools.maps.remarks import without_repeats

from .airspace_layer import AIRSPACE
from .formats import WRITERS, Export
from .layer import Scene, Table
from .minima_layer import MINIMA
from .point_layers import NAVAIDS, PORTS, RUNWAYS, WAYPOINTS
from .route_layers import AIRWAYS, HOLDS, LEGS
from .stores import FixStore, RowStore

_ALL: tuple[Table, ...] = (PORTS, RUNWAYS, NAVAIDS, WAYPOINTS, AIRWAYS, HOLDS, LEGS, AIRSPACE, MINIMA)
LAYERS = {layer.name: layer for layer in _ALL}


def _fixes(part: Part) -> tuple[dict[str, bytes], list[Diagnostic]]:
    return FixStore.packed(fixes_in(part.publication)), []


@dataclass(frozen=True, slots=True)
class _Rows:
    """Gives the rows of one part by layer, in whichever process reads it."""

    layers: tuple[str, ...]
    fixes: FixStore

    def __call__(self, part: Part) -> tuple[dict[str, bytes], list[Diagnostic]]:
        with self.fixes.locator() as locate:
            scene = Scene(part.publication, part.keys | keys(part.publication), locate)
            rows = {name: list(LAYERS[name].rows(scene)) for name in self.layers}
        return {name: RowStore.packed(rows[name]) for name in rows if rows[name]}, without_repeats(scene.remarks)


def readings(layers: tuple[str, ...]) -> int:
    """How often the source is read for these layers."""
    return 2 if any(LAYERS[name].needs_fixes for name in layers) else 1


def deliver(source: Source, target: File, suffix: str, layers: tuple[str, ...]) -> list[Diagnostic]:
    """Write these layers of a source, and return what there is to say."""
    with TemporaryDirectory(prefix="a424conv-") as folder, Path(folder, "rows").open("w+b") as spool:
        fixes, rows = FixStore(Path(folder, "fixes")), RowStore(spool)
        outcomes: Iterator[tuple[int, dict[str, bytes]]] = iter(())
        if readings(layers) > 1:
            outcomes = ((outcome.number, outcome.result) for outcome in source.run(_fixes))
        try:
            fixes.fill(outcomes)
        except sqlite3.OperationalError as error:
            raise Problem.WRITE_FAILED.error(f"a temporary file cannot be written: {error}") from None
        remarks: dict[int, list[Diagnostic]] = {}
        for number, packed, remarks[number] in source.run(_Rows(layers, fixes)):
            rows.add(number, packed)
        tables = [LAYERS[name] for name in layers]
        export = Export(tables, lambda layer: rows.rows(layer.name), source.head.creation_date_time, Path(folder))
        with writing(target) as stream:
            WRITERS[suffix](export, stream)
    return without_repeats([*source.diagnostics, *chain.from_iterable(remarks[number] for number in sorted(remarks))])
