"""Writes layers as GeoPackage, GeoJSON or CSV, a batch of rows at a time."""

import codecs
import csv
import datetime
import json
import shutil
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
import shapely

from a424conv.basics.cells import safe_cell

from .layer import Cell, CellType, Row, Table
from .shapes import DECIMALS

_BATCH = 10_000
_ARRAY_TYPES: dict[CellType, type] = {str: object, int: np.int64, float: np.float64, bool: np.bool_}


class Export(NamedTuple):
    """What there is to write."""

    layers: Sequence[Table]
    rows: Callable[[Table], Iterator[Row]]
    created: datetime.datetime
    #: A folder for temporary files.
    scratch: Path

    def batches(self, layer: Table) -> Iterator[list[Row]]:
        """At least one, so that an empty layer has its columns."""
        rows = self.rows(layer)
        yield list(islice(rows, _BATCH))
        while batch := list(islice(rows, _BATCH)):
            yield batch


def write_geopackage(export: Export, stream: IO[bytes]) -> None:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    path = export.scratch / "layers.gpkg"
    # GDAL would take the time of the last change from the clock.
    date = export.created.isoformat(timespec="milliseconds")[:23] + "Z"
    earlier = pyogrio.get_gdal_config_option("OGR_CURRENT_DATE")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": date})
    try:
        for layer in export.layers:
            for number, batch in enumerate(export.batches(layer)):
                _add_to_geopackage(path, layer, batch, appends=number > 0)
    except (DataLayerError, DataSourceError) as error:
        raise OSError(str(error)) from None
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": earlier})
    with path.open("rb") as written:
        shutil.copyfileobj(written, stream)


def _add_to_geopackage(path: Path, layer: Table, rows: list[Row], appends: bool) -> None:
    from pyogrio.raw import write

    arrays: list[np.typing.ArrayLike] = []
    masks = []
    table = np.array([row.cells for row in rows], dtype=object).reshape(len(rows), len(layer.types))
    for cells, cell_type in zip(table.T, layer.types.values(), strict=True):
        masks.append(is_null := np.equal(cells, np.array(None)))
        arrays.append(np.where(is_null, np.array(cell_type(), object), cells).astype(_ARRAY_TYPES[cell_type]))
    write(
        str(path),
        np.array([row.geometry for row in rows], dtype=object) if layer.geometry_type else None,
        arrays,
        list(layer.types),
        masks,
        layer=layer.name,
        driver="GPKG",
        geometry_type=layer.geometry_type,
        crs="EPSG:4326" if layer.geometry_type else None,
        append=appends,
        dataset_options={"VERSION": "1.2"},  # older readers warn of later versions, which add nothing that is used
        layer_options={"DESCRIPTION": "Not for navigation"},
    )


def write_geojson(export: Export, stream: IO[bytes]) -> None:
    """One collection, a feature a line. It has no layers, so each feature names its own."""
    stream.write(b'{"type":"FeatureCollection","features":[')
    encode, separator = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode, "\n"
    for layer in export.layers:
        names = ["layer", *layer.types]
        for batch in export.batches(layer):
            for row, geometry in zip(batch, shapely.to_geojson(_geometries(batch)), strict=True):
                properties = encode(dict(zip(names, (layer.name, *row.cells), strict=True)))
                feature = f'{{"type":"Feature","properties":{properties},"geometry":{geometry or "null"}}}'
                stream.write((separator + feature).encode())
                separator = ",\n"
    stream.write(b"\n]}\n")


def write_csv(export: Export, stream: IO[bytes]) -> None:
    """The geometry comes last, under the name by which GDAL knows it."""
    (layer,) = export.layers
    writer = csv.writer(codecs.getwriter("utf-8-sig")(stream))
    writer.writerow([*layer.types, *(["WKT"] if layer.geometry_type else [])])
    for batch in export.batches(layer):
        texts = shapely.to_wkt(_geometries(batch), rounding_precision=DECIMALS)
        for row, text in zip(batch, texts, strict=True):
            writer.writerow([*map(_csv_cell, row.cells), *([text] if layer.geometry_type else [])])


def _geometries(rows: list[Row]) -> "np.typing.NDArray[np.object_]":
    geometries = shapely.from_wkb(np.array([row.geometry for row in rows], dtype=object))
    return shapely.transform(geometries, lambda degrees: degrees.round(DECIMALS))


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return str(cell).lower()
    return safe_cell(cell) if isinstance(cell, str) else cell


WRITERS = {".gpkg": write_geopackage, ".geojson": write_geojson, ".csv": write_csv}
