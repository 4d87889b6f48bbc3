"""The landing minima continuation (4.1.9.4, 4.2.3.4 as proposed): one record for each line of minima.

Whatever text cannot state is settled on the safe side. What that changes shows in the loss report.
"""

from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from enum import StrEnum
from typing import Any

from ... import model as m
from ...diagnostics import Problem
from ...model.declare import entity
from ..codec import Codec
from ..fields import WHOLE, Code, Number, Unwritable, code, whole
from ..layout import CYCLE_DATE, Continuation, Each, Field, field
from .quantities import RNP
from .references import PORT_SECTIONS, fix

_Guidance, _Alignment = m.FinalGuidanceSystem, m.MinimaAlignment
_METRES_PER_FOOT = Decimal("0.3048")


class _Other(StrEnum):
    """The categories of 5.242 that are no guidance system, by the names that their lines get."""

    CIRCLING = "Circling"
    WITH_STEP_DOWN = "With step-down fix"
    WITHOUT_STEP_DOWN = "Without step-down fix"
    RNP = "RNP"


_STEP_DOWN: dict[str | None, bool] = {_Other.WITH_STEP_DOWN: True, _Other.WITHOUT_STEP_DOWN: False}
#: The code and the name of each guidance system.
_GUIDANCE = {
    _Guidance.CAT_I: ("1", "CAT I"),
    _Guidance.SA_CAT_I: ("S", "SA CAT I"),
    _Guidance.CAT_II: ("2", "CAT II"),
    _Guidance.SA_CAT_II: ("T", "SA CAT II"),
    _Guidance.CAT_III: ("3", "CAT III"),
    _Guidance.CAT_IIIA: ("A", "CAT IIIA"),
    _Guidance.CAT_IIIB: ("B", "CAT IIIB"),
    _Guidance.GLIDE_SLOPE: ("W", "With glide slope"),
    _Guidance.GLIDE_SLOPE_OUT: ("X", "Without glide slope"),
    _Guidance.LPV: ("Z", "LPV"),
    _Guidance.LP: ("Y", "LP"),
    _Guidance.LNAV_VNAV: ("V", "LNAV/VNAV"),
    _Guidance.LNAV: ("L", "LNAV"),
}
_CATEGORY = Code(
    {letter: guidance for guidance, (letter, _) in _GUIDANCE.items()}
    | {"C": _Other.CIRCLING, "D": _Other.WITH_STEP_DOWN, "N": _Other.WITHOUT_STEP_DOWN, "R": _Other.RNP}
)
#: The aircraft categories in the order of their columns.
_AIRCRAFT = {
    "is_cat_heli": "H",
    "is_cat_a": "A",
    "is_cat_b": "B",
    "is_cat_c": "C",
    "is_cat_d": "D",
    "is_cat_large": "DL",
    "is_cat_e": "E",
}
_GRADIENT = Number(1, rounding=ROUND_CEILING)
_REMOTE_PORT = fix(113, 116, "Remote Airport/Heliport Identifier", "5.6", "line.remote_port", sections=PORT_SECTIONS)


@entity
class Line:
    """What one record says. The attributes that are named after the aircraft categories hold their heights."""

    category: StrEnum | None = None
    rnp: Decimal | None = None
    height_type: m.MinimaHeightType | None = None
    is_cat_heli: int | None = None
    is_cat_a: int | None = None
    is_cat_b: int | None = None
    is_cat_c: int | None = None
    is_cat_d: int | None = None
    is_cat_large: int | None = None
    is_cat_e: int | None = None
    qnh_source: m.QnhSource | None = None
    remote_port: m.Reference | None = None


def landing_minima(section: str, kind: str, qualifiers: tuple[Field, ...]) -> Continuation:
    heights = [
        field(column, column + 3, f"CAT {title} Minima Height", "5.170", WHOLE, f"line.{name}")
        for column, (name, title) in zip(range(46, 74 if kind == "PF" else 50, 4), _AIRCRAFT.items(), strict=False)
    ]
    return Continuation(
        "M",
        f"{section}.4",
        "Landing Minima",
        field(41, 41, "Landing Minima Category", "5.242", _CATEGORY, "line.category"),
        field(42, 44, "RNP", "5.211", RNP, "line.rnp"),
        field(45, 45, "Minima Height Type", "5.171", code(m.MinimaHeightType, "D=DH M=MDH"), "line.height_type"),
        *heights,
        field(
            109,
            109,
            "QNH/Altimeter Setting Source",
            "",
            code(m.QnhSource, "A=Area F=Forecast R=Remote"),
            "line.qnh_source",
        ),
        field(110, 112, "Missed Approach Climb Gradient", "", _GRADIENT, "missed_approach_climb_gradient"),
        _REMOTE_PORT,
        *qualifiers,
        CYCLE_DATE,
        when="place.minima",
        each=Each({"minima": m.Minima, "line": Line}, "place.minima", _as_stated),
    )


def _height(height_type: m.MinimaHeightType, feet: int) -> m.MinimaHeight:
    return m.MinimaHeight(height_type=height_type, height=feet, height_uom=m.HeightUnitsIndicator.FEET)


def _flags(category: m.LandingMinimaCategory) -> list[str]:
    return [name for name in _AIRCRAFT if getattr(category, name)]


def read_minima(minima: m.Minima, line: Line, leg: m.Leg, port: m.Port) -> m.Minima:
    """Complete `minima` from its record's `line`. Heights without a type stay in source notes."""
    minima.record_type, minima.area_code, minima.customer_code = leg.record_type, leg.area_code, leg.customer_code
    guidance = line.category if isinstance(line.category, _Guidance) else None
    minima.name = _GUIDANCE[guidance][1] if guidance else str(line.category or "")
    minima.qnh_source = line.qnh_source
    minima.requires_stepdown_fix = _STEP_DOWN.get(line.category)
    flags: dict[int, dict[str, Any]] = {}
    for name in _AIRCRAFT:
        if (feet := getattr(line, name)) is not None:
            flags.setdefault(feet, {})[name] = True
    straight = _Alignment.HELICOPTER if isinstance(port, m.Heliport) else _Alignment.STRAIGHT_IN
    height_type = line.height_type
    minima.landing_minima = m.LandingMinima(
        alignment=_Alignment.CIRCLE_TO_LAND if line.category is _Other.CIRCLING else straight,
        final_guidance_system=guidance,
        rnp=line.rnp,
        remote_altimeter_setting_port=line.remote_port,
        categories=[
            m.LandingMinimaCategory(height=_height(height_type, feet), **own)
            for feet, own in flags.items()
            if height_type
        ],
    )
    return minima


def _needs_step_down(minima: m.Minima, landing: m.LandingMinima) -> bool | None:
    if landing.stepdown_fix is not None:
        return True
    # The name that we gave the line still tells, in a document that has lost our extension.
    named = _STEP_DOWN.get(minima.name)
    return named if minima.requires_stepdown_fix is None else minima.requires_stepdown_fix


def _category(minima: m.Minima, landing: m.LandingMinima) -> StrEnum | None:
    """One column, for the first of these that holds: circling, a step-down fix, the guidance, RNP."""
    step_down = _needs_step_down(minima, landing)
    guidance = (
        _Guidance.CAT_III if landing.final_guidance_system == _Guidance.CAT_IIIC else landing.final_guidance_system
    )
    if landing.alignment == _Alignment.CIRCLE_TO_LAND:
        return _Other.CIRCLING
    if step_down:
        return _Other.WITH_STEP_DOWN
    if guidance in _GUIDANCE:
        return guidance
    if step_down is False:
        return _Other.WITHOUT_STEP_DOWN
    return _Other.RNP if landing.rnp is not None or minima.name == _Other.RNP else None


def _obstacle(codec: Codec, minima: m.Minima, landing: m.LandingMinima) -> str | None:
    """Why a record would pass the line off as available, or as unconditional."""
    if minima.minima_na:
        return f"these minima are {minima.minima_na}"
    if landing.when_conditions:
        return "text cannot state the condition of these minima"
    if landing.alignment in (_Alignment.SIDE_STEP, _Alignment.VISUAL) or landing.sidestep_runways:
        return "text has no side-step or visual minima"
    if landing.alignment == _Alignment.CIRCLE_TO_LAND and _needs_step_down(minima, landing):
        return "text cannot state that circling minima depend on a step-down fix"
    conditions = (
        (RNP, landing.rnp, 3),
        (_GRADIENT, minima.missed_approach_climb_gradient, 3),
        (_REMOTE_PORT.type, landing.remote_altimeter_setting_port, 6),
    )
    try:
        if any(value is not None and kind.write(value, width, codec).isspace() for kind, value, width in conditions):
            return "the RNP or the climb gradient of these minima does not fit its columns"
    except Unwritable as unfit:
        return str(unfit)
    return None


def _feet(height: m.MinimaHeight) -> int:
    is_metric = height.height_uom == m.HeightUnitsIndicator.METERS
    return whole(height.height / _METRES_PER_FOOT, ROUND_CEILING) if is_metric else height.height


def minima_lines(codec: Codec, minima: m.Minima, port: m.Port) -> list[Line]:
    """The records for a line of minima: none if text could only misstate it, and two if it has both types of height."""
    landing = minima.landing_minima
    if obstacle := _obstacle(codec, minima, landing) if landing else f"these minima are {minima.minima_na or 'empty'}":
        codec.reasons[id(minima)] = Problem.MINIMA_LEFT_OUT, obstacle
        return []
    assert landing
    barred = {name for category in landing.categories if category.category_na for name in _flags(category)}
    heights: dict[m.MinimaHeightType | None, dict[str, int]] = {}
    for category in landing.categories:
        for name in _flags(category) if category.height else ():
            assert category.height
            if name not in barred and (name == "is_cat_heli" or not isinstance(port, m.Heliport)):
                own = heights.setdefault(category.height.height_type, {})
                own[name] = max(_feet(category.height), own.get(name, -1))
    remote = landing.remote_altimeter_setting_port
    line = Line(
        category=_category(minima, landing),
        rnp=landing.rnp,
        qnh_source=minima.qnh_source or (m.QnhSource.REMOTE if remote else None),
        remote_port=remote,
    )
    return [replace(line, height_type=height_type, **own) for height_type, own in heights.items()] or [line]  # type: ignore[arg-type]


def _as_stated(original: m.Minima, records: list[m.Minima]) -> m.Minima:
    """What `original` reads back as, with its categories grouped as it groups them, since grouping is no value."""
    twin = records[0]
    assert original.landing_minima
    assert twin.landing_minima
    held = {
        (name, category.height.height_type): category.height
        for record in records
        for category in (record.landing_minima.categories if record.landing_minima else ())
        for name in _flags(category)
        if category.height
    }
    categories = []
    for category in original.landing_minima.categories:
        flags: dict[str, Any] = dict.fromkeys(_flags(category), True)
        if category.category_na:
            categories.append(m.LandingMinimaCategory(category_na=m.NaType.NOT_AUTHORIZED, **flags))
            continue
        found = {name: held.get((name, category.height.height_type)) for name in flags} if category.height else {}
        highest = max(filter(None, found.values()), key=lambda own: own.height, default=None)
        categories.append(m.LandingMinimaCategory(height=highest, **{name: True for name, own in found.items() if own}))  # type: ignore[arg-type]
    twin.landing_minima.categories = categories
    if original.landing_minima.final_guidance_system == _Guidance.UNCATEGORIZED:
        twin.landing_minima.final_guidance_system = _Guidance.UNCATEGORIZED
    return twin
