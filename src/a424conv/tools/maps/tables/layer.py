"""How a layer is declared: what its rows stand for, and a line for each column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from typing import Generic, Literal, NamedTuple, Protocol, TypeVar

from shapely import Geometry

from a424conv import model as m
from a424conv.diagnostics import Diagnostic
from a424conv.geometry.fixes import Locator, position_of
from a424conv.geometry.north import east_of_true
from a424conv.geometry.paths import Path
from a424conv.model.naming import describe
from a424conv.model.wording import listed
from a424conv.tools.maps.remarks import Remark, gap_remark
from a424conv.tools.maps.terms import code_words

from . import shapes

Subject = TypeVar("Subject")
Cell = str | int | float | bool | None
CellType = type[str] | type[int] | type[float] | type[bool]
GeometryType = Literal["Point", "MultiLineString", "MultiPolygon"]


@dataclass(slots=True)
class Scene:
    """One part of a publication, with the means to find what it refers to and to say what is amiss."""

    publication: m.AeroPublication
    keys: Mapping[str, m.RecordKey]
    locate: Locator
    remarks: list[Diagnostic] = field(default_factory=list)

    @property
    def ports(self) -> list[m.Port]:
        return [*self.publication.airports, *self.publication.heliports]

    def key(self, reference: m.Reference | None) -> m.RecordKey | None:
        return self.keys.get(reference) if isinstance(reference, str) else reference

    def name(self, reference: m.Reference | None) -> str | None:
        return key.identifier if (key := self.key(reference)) else None

    def region(self, reference: m.Reference | None) -> str | None:
        return key.icao_code if (key := self.key(reference)) else None

    def line(self, path: Path, lineage: Sequence[m.A424Base]) -> Geometry | None:
        if path.gap and (remark := gap_remark(path, describe(lineage))):
            self.remarks.append(remark)
        return shapes.lines(path.lines)

    def point(self, record: m.A424Point) -> Geometry | None:
        if position := position_of(record):
            return shapes.point(position)
        self.remarks.append(Remark.NOT_DRAWN("its position is not on the earth", key=record.identifier))
        return None


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    #: Well-known binary.
    geometry: bytes | None


@dataclass(frozen=True, slots=True)
class Column(Generic[Subject]):
    """A name means one thing, and has one type, in every layer."""

    name: str
    type: CellType
    value: Callable[[Subject], Cell | Decimal | Enum]

    def cell(self, subject: Subject) -> Cell:
        """A flag that is not stated is false. Any other value that is not stated is null."""
        value = self.value(subject)
        if self.type is bool:
            return bool(value)
        if isinstance(value, Enum):
            return code_words(value)
        return None if value is None or value == "" else self.type(value)


class Table(Protocol):
    """A layer, whatever its rows stand for."""

    @property
    def name(self) -> str: ...
    @property
    def geometry_type(self) -> GeometryType | None: ...
    @property
    def needs_fixes(self) -> bool: ...
    @property
    def types(self) -> dict[str, CellType]: ...
    def rows(self, scene: Scene) -> Iterator[Row]: ...


@dataclass(frozen=True)
class Layer(Generic[Subject]):
    name: str
    geometry_type: GeometryType | None
    features: Callable[[Scene], Iterable[tuple[Subject, Geometry | None]]]
    columns: Sequence[Column[Subject]]
    #: Whether it is drawn through points that may be in other parts of the file.
    needs_fixes: bool = False

    @property
    def types(self) -> dict[str, CellType]:
        return {column.name: column.type for column in self.columns}

    def rows(self, scene: Scene) -> Iterator[Row]:
        for subject, geometry in self.features(scene):
            yield Row(tuple([column.cell(subject) for column in self.columns]), shapes.as_bytes(geometry))


def record_columns(record: Callable[[Subject], m.A424Record]) -> list[Column[Subject]]:
    """The last columns of a layer (5.3, 5.32)."""
    return [
        Column("area", str, lambda subject: area.upper() if (area := record(subject).area_code) else None),
        Column("customer", str, lambda subject: record(subject).customer_code),
        Column("cycle", str, lambda subject: record(subject).cycle_date),
    ]


def position_columns(record: Callable[[Subject], m.A424Point]) -> list[Column[Subject]]:
    def degrees(subject: Subject, axis: int) -> float | None:
        position = position_of(record(subject))
        return round(position[axis], shapes.DECIMALS) if position else None

    return [
        Column("latitude", float, lambda subject: degrees(subject, 0)),
        Column("longitude", float, lambda subject: degrees(subject, 1)),
        Column("variation_deg", float, lambda subject: east_of_true(record(subject).magnetic_variation)),
    ]


def course_columns(name: str, course: Callable[[Subject], m.Course | m.Bearing | None]) -> list[Column[Subject]]:
    """A course as it is stated, and the north that it counts from."""

    def stated(subject: Subject) -> tuple[Decimal, str] | tuple[None, None]:
        value = course(subject)
        if isinstance(value, m.Course):
            return value.course_value, "true" if value.is_true else "magnetic"
        if isinstance(value, m.Bearing):
            return value.bearing_value, "true" if value.is_true_bearing else "magnetic"
        return None, None

    return [
        Column(f"{name}_deg", float, lambda subject: stated(subject)[0]),
        Column(f"{name}_north", str, lambda subject: stated(subject)[1]),
    ]


Altitude = m.Constraint | m.AirspaceRouteHoldAltitude


def altitude_columns(
    name: str,
    altitude: Callable[[Subject], Altitude | None],
    datum: Callable[[Subject], m.UnitIndicator | None] = lambda subject: None,
) -> list[Column[Subject]]:
    """An altitude in feet, which a flight level is too, and what it counts from or the word that stands for it."""

    def feet(subject: Subject) -> int | None:
        value = altitude(subject)
        if value is None or value.altitude is None:
            is_surface = isinstance(value, m.LowerLimitConstraint) and (value.is_ground or value.is_msl)
            return 0 if is_surface else None
        return value.altitude * 100 if value.is_flight_level else value.altitude

    def reference(subject: Subject) -> str | None:
        value = altitude(subject)
        if value is None:
            return None
        if value.altitude is not None:
            return "FL" if value.is_flight_level else "AGL" if datum(subject) == m.UnitIndicator.AGL else "MSL"
        is_ground = isinstance(value, m.LowerLimitConstraint) and value.is_ground
        return "AGL" if is_ground else listed(value, str, skip=["altitude_direction_restriction"])

    return [Column(f"{name}_ft", int, feet), Column(f"{name}_reference", str, reference)]
