"""Tables of cruising levels."""

from .base import A424Base
from .codes import HeightUnitsIndicator, MagneticTrueIndicator
from .declare import ADDS, REQUIRED, attribute, entity, extension, many, qualifies, value
from .references import Id
from .units import Degrees


@value
class CruiseLevelOrSeparation:
    """A cruising level, or the step between two, in feet or metres (5.136, 5.137)."""

    level: int
    feet_or_meters: HeightUnitsIndicator


@value
class CruiseLevelTo:
    """The highest cruising level of a series (5.136)."""

    level: CruiseLevelOrSeparation | None = None
    is_unlimited: bool | None = None


@value
class CruiseVerticalDetails:
    """A series of evenly spaced cruising levels."""

    cruise_level_from: CruiseLevelOrSeparation
    cruise_level_to: CruiseLevelTo
    vertical_separation: CruiseLevelOrSeparation


@entity
class CruiseDirection:
    """The cruising levels for a range of courses (5.135)."""

    course_from: Degrees
    course_to: Degrees
    magnetic_true_indicator: MagneticTrueIndicator
    cruise_vertical_details: list[CruiseVerticalDetails] = many("cruiseVerticalDetails", least=1)
    cycle_date: str


@entity
class CruisingTable(A424Base):
    """A table of cruising levels (4.1.16)."""

    reference_id: Id = attribute(default=REQUIRED)
    cruise_table_identifier: str
    cruise_directions: list[CruiseDirection] = many("cruiseDirection", least=1)
    is_tailored: bool | None = extension(qualifies("the table is standard data"))  # 5.2
    customer_code: str | None = extension(ADDS)
