"""The landing minima continuation (4.1.9.4, 4.2.3.4 as proposed): one record for each line of minima.

Whatever text cannot state is settled on the safe side. What that changes shows in the loss report.
"""

from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from enum import StrEnum
from typing import Any

from a424conv import model as m
from a424conv.diagnostics import Problem
from a424conv.model.declare import entity
from a424conv.model.units import METRES_PER_FOOT, Percent
from a424conv.text.field_types.quantities import RNP
from a424conv.text.field_types.references import PORT_SECTIONS, fix, section_of
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import WHOLE, Code, Number, Unwritable, code, whole
from a424conv.text.tables.layout import CYCLE_DATE, Continuation, Each, Field, field

_Guidance, _Alignment = m.FinalGuidanceSystem, m.MinimaAlignment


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
_HEIGHT_WIDTH = 4
_QNH_SOURCE = code(m.QnhSource, "A=Area F=Forecast R=Remote")
_GRADIENT = Number(1, rounding=ROUND_CEILING)
#: The fields that say when the heights of a record apply.
_CONDITIONS = (
    field(41, 41, "Landing Minima Category", "5.242", _CATEGORY, "line.category"),
    _RNP := field(42, 44, "RNP", "5.211", RNP, "line.rnp"),
    field(109, 109, "QNH/Altimeter Setting Source", "", _QNH_SOURCE, "line.qnh_source"),
    _CLIMB := field(110, 112, "Missed Approach Climb Gradient", "", _GRADIENT, "line.gradient"),
    _PORT := fix(113, 116, "Remote Airport/Heliport Identifier", "5.6", "line.remote_port", sections=PORT_SECTIONS),
)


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
    gradient: Percent | None = None
    remote_port: m.Reference | None = None


def landing_minima(section: str, kind: str, qualifiers: tuple[Field, ...]) -> Continuation:
    heights = [
        field(column, column + _HEIGHT_WIDTH - 1, f"CAT {title} Minima Height", "5.170", WHOLE, f"line.{name}")
        for column, (name, title) in zip(
            range(46, 74 if kind == "PF" else 50, _HEIGHT_WIDTH), _AIRCRAFT.items(), strict=False
        )
    ]
    return Continuation(
        "M",
        f"{section}.4",
        "Landing Minima",
        *_CONDITIONS,
        field(45, 45, "Minima Height Type", "5.171", code(m.MinimaHeightType, "D=DH M=MDH"), "line.height_type"),
        *heights,
        *qualifiers,
        CYCLE_DATE,
        when="place.minima",
        each=Each({"minima": m.Minima, "line": Line}, "place.minima", _as_stated),
    )


def _height(height_type: m.MinimaHeightType, feet: int) -> m.MinimaHeight:
    return m.MinimaHeight(height_type=height_type, height=feet, height_uom=m.HeightUnitsIndicator.FEET)


def _flags(category: m.LandingMinimaCategory) -> list[str]:
    return [name for name in _AIRCRAFT if getattr(category, name)]


def _has_unread_condition(line: Line, text: str) -> bool:
    return any(
        getattr(line, own.targets[0].removeprefix("line.")) is None and own.of(text).strip(" ") for own in _CONDITIONS
    )


def read_minima(minima: m.Minima, line: Line, text: str, leg: m.Leg, port: m.Port) -> m.Minima:
    """Complete `minima` from its record's `text`, which was read into `line`.

    Heights without a type, or whose condition cannot be read, stay in source notes: they might pass for others.
    """
    minima.record_type, minima.area_code, minima.customer_code = leg.record_type, leg.area_code, leg.customer_code
    guidance = line.category if isinstance(line.category, _Guidance) else None
    minima.name = _GUIDANCE[guidance][1] if guidance else str(line.category or "")
    minima.qnh_source, minima.missed_approach_climb_gradient = line.qnh_source, line.gradient
    minima.requires_stepdown_fix = _STEP_DOWN.get(line.category)
    flags: dict[int, dict[str, Any]] = {}
    for name in _AIRCRAFT:
        if (feet := getattr(line, name)) is not None:
            flags.setdefault(feet, {})[name] = True
    straight = _Alignment.HELICOPTER if isinstance(port, m.Heliport) else _Alignment.STRAIGHT_IN
    height_type = None if _has_unread_condition(line, text) else line.height_type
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
    if guidance == _Guidance.UNCATEGORIZED:
        return None
    return _Other.RNP if landing.rnp is not None or minima.name == _Other.RNP else None


def _obstacle(codec: Codec, minima: m.Minima, landing: m.LandingMinima, leg: m.Leg) -> str | None:
    """Why a record would pass the line off as available, or as unconditional."""
    if minima.minima_na:
        return f"these minima are {minima.minima_na}"
    if landing.when_conditions:
        return "text cannot state the condition of these minima"
    if landing.alignment in (_Alignment.SIDE_STEP, _Alignment.VISUAL) or landing.sidestep_runways:
        return "text has no side-step or visual minima"
    if landing.alignment == _Alignment.CIRCLE_TO_LAND and _needs_step_down(minima, landing):
        return "text cannot state that circling minima depend on a step-down fix"
    if minima.record_type == m.RecordType.TAILORED and (
        leg.record_type != m.RecordType.TAILORED or minima.customer_code not in (None, leg.customer_code)
    ):
        return "text cannot state that only these minima are tailored to a customer"
    remote = landing.remote_altimeter_setting_port
    if remote is not None and section_of(codec, remote) not in PORT_SECTIONS:
        return "the remote altimeter setting of these minima comes from no airport or heliport"
    try:
        for own, value in ((_RNP, landing.rnp), (_CLIMB, minima.missed_approach_climb_gradient), (_PORT, remote)):
            if value is not None and own.type.write(value, own.width, codec).isspace():
                return f"the {own.name} field cannot hold the condition of these minima"
    except Unwritable as unfit:
        return str(unfit)
    return None


def _feet(height: m.MinimaHeight) -> int:
    is_metric = height.height_uom == m.HeightUnitsIndicator.METERS
    return whole(height.height / METRES_PER_FOOT, ROUND_CEILING) if is_metric else height.height


def _heights(landing: m.LandingMinima, port: m.Port) -> dict[m.MinimaHeightType, dict[str, Any]]:
    """By type of height, the feet of each aircraft category that has a column. Of two for one, the higher holds."""
    barred = {name for category in landing.categories if category.category_na for name in _flags(category)}
    if isinstance(port, m.Heliport) or landing.alignment == _Alignment.HELICOPTER:
        # In another column, a helicopter's minimum would be open to aeroplanes.
        barred |= _AIRCRAFT.keys() - {"is_cat_heli"}
    stated: dict[tuple[m.MinimaHeightType, str], list[int]] = {}
    for category in landing.categories:
        if height := category.height:
            for name in _flags(category):
                stated.setdefault((height.height_type, name), []).append(_feet(height))
    heights: dict[m.MinimaHeightType, dict[str, Any]] = {}
    for (height_type, name), feet in stated.items():
        if name not in barred and 0 <= max(feet) < 10**_HEIGHT_WIDTH:
            heights.setdefault(height_type, {})[name] = max(feet)
    return heights


def minima_lines(codec: Codec, minima: m.Minima, leg: m.Leg, port: m.Port) -> list[Line]:
    """The records that follow `leg` for a line of minima.

    There are none if text could only misstate it, and two if it has both types of height.
    """
    landing = minima.landing_minima
    obstacle = _obstacle(codec, minima, landing, leg) if landing else f"these minima are {minima.minima_na or 'empty'}"
    if obstacle:
        codec.remarks.leave_out(minima, Problem.MINIMA_LEFT_OUT, obstacle)
        return []
    assert landing
    remote = landing.remote_altimeter_setting_port
    line = Line(
        category=_category(minima, landing),
        rnp=landing.rnp,
        qnh_source=minima.qnh_source or (m.QnhSource.REMOTE if remote else None),
        gradient=minima.missed_approach_climb_gradient,
        remote_port=remote,
    )
    return [replace(line, height_type=kind, **feet) for kind, feet in _heights(landing, port).items()] or [line]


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
        flags = {name: True for name, own in found.items() if own}
        categories.append(m.LandingMinimaCategory(height=highest, **flags))
    twin.landing_minima.categories = categories
    if original.landing_minima.final_guidance_system == _Guidance.UNCATEGORIZED:
        twin.landing_minima.final_guidance_system = _Guidance.UNCATEGORIZED
    return twin
