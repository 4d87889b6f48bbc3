"""The lines of minima and the aircraft categories, by the names that a chart gives them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real

from a424conv.diagnostics import UsageError

from .codes import HeightUnitsIndicator
from .minima import FinalGuidanceSystem as Guidance
from .minima import (
    LandingMinimaCategory,
    Minima,
    MinimaAltitude,
    MinimaAltitudeType,
    MinimaHeight,
    MinimaHeightType,
    RadioAltimeterHeight,
)
from .minima import MinimaAlignment as Alignment

#: In percent. A ratio, or feet for each mile, is out of this range and so never passes for a percentage.
LEAST_GRADIENT, MOST_GRADIENT = Decimal(1), Decimal("99.9")
#: The flag of each aircraft category, in the order of the record's columns (4.1.9.4).
AIRCRAFT = {
    "H": "is_cat_heli",
    "A": "is_cat_a",
    "B": "is_cat_b",
    "C": "is_cat_c",
    "D": "is_cat_d",
    "DL": "is_cat_large",
    "E": "is_cat_e",
}

Minimum = MinimaAltitude | MinimaHeight | RadioAltimeterHeight


@dataclass(frozen=True, slots=True)
class LineKind:
    """What the name of a line of minima says."""

    name: str
    #: Its landing minima category (5.242), if it has one.
    letter: str = ""
    guidance: Guidance | None = None
    #: None is the port's usual one: straight in at an airport, helicopter at a heliport.
    alignment: Alignment | None = None
    requires_stepdown_fix: bool | None = None


CIRCLING = LineKind("Circling", "C", alignment=Alignment.CIRCLE_TO_LAND)
RNP = LineKind("RNP", "R")
#: A line whose category is blank.
STRAIGHT_IN = LineKind("Straight-in")
LINES = (
    LineKind("CAT I", "1", Guidance.CAT_I),
    LineKind("SA CAT I", "S", Guidance.SA_CAT_I),
    LineKind("CAT II", "2", Guidance.CAT_II),
    LineKind("SA CAT II", "T", Guidance.SA_CAT_II),
    LineKind("CAT III", "3", Guidance.CAT_III),
    LineKind("CAT IIIA", "A", Guidance.CAT_IIIA),
    LineKind("CAT IIIB", "B", Guidance.CAT_IIIB),
    LineKind("CAT IIIC", "", Guidance.CAT_IIIC),
    LineKind("With glide slope", "W", Guidance.GLIDE_SLOPE),
    LineKind("Without glide slope", "X", Guidance.GLIDE_SLOPE_OUT),
    LineKind("LPV", "Z", Guidance.LPV),
    LineKind("LP", "Y", Guidance.LP),
    LineKind("LNAV/VNAV", "V", Guidance.LNAV_VNAV),
    LineKind("LNAV", "L", Guidance.LNAV),
    LineKind("Uncategorized", "", Guidance.UNCATEGORIZED),
    CIRCLING,
    LineKind("With step-down fix", "D", requires_stepdown_fix=True),
    LineKind("Without step-down fix", "N", requires_stepdown_fix=False),
    RNP,
    LineKind("Side-step", alignment=Alignment.SIDE_STEP),
    LineKind("Visual", alignment=Alignment.VISUAL),
    STRAIGHT_IN,
)


def folded(name: str) -> str:
    """A name less what people type differently: case, blanks and punctuation."""
    return re.sub(r"[\W_]", "", str(name).casefold())


def _spellings(kind: LineKind) -> Iterable[str]:
    in_digits = re.sub(r"(?<=CAT )I+", lambda numeral: str(len(numeral[0])), kind.name)
    return filter(None, map(folded, (kind.name, in_digits, kind.letter, kind.guidance or "")))


_BY_SPELLING = {spelling: kind for kind in LINES for spelling in _spellings(kind)}
#: A single letter in a name is rather a runway's side or an approach's suffix than a category.
_GUIDANCE = {spelling: kind.guidance for spelling, kind in _BY_SPELLING.items() if kind.guidance and spelling[1:]}
_MOST_WORDS = max(len(kind.name.split()) for kind in LINES)
_BY_GUIDANCE = {kind.guidance: kind for kind in LINES if kind.guidance}
_BY_ALIGNMENT = {kind.alignment: kind for kind in LINES if kind.alignment}
_BY_STEPDOWN = {kind.requires_stepdown_fix: kind for kind in LINES if kind.requires_stepdown_fix is not None}


def line_named(name: str) -> LineKind:
    """The line with this name, or this letter of 5.242."""
    if kind := _BY_SPELLING.get(folded(name)):
        return kind
    near = dict.fromkeys(_BY_SPELLING[spelling].name for spelling in get_close_matches(folded(name), _BY_SPELLING))
    hint = f"did you mean {' or '.join(near)}?" if near else f"choose from {', '.join(line.name for line in LINES)}"
    raise UsageError(f"{name!r} is no line of minima; {hint}")


def guidance_in(name: str) -> list[Guidance]:
    """Each guidance that some words of a name state, as in "S-ILS 09 CAT II". Of two that overlap, the longer holds."""
    words, stated = re.findall(r"[^\W_]+", name), []
    while words:
        runs = ((count, folded("".join(words[:count]))) for count in range(min(len(words), _MOST_WORDS), 0, -1))
        count, guidance = next(((count, _GUIDANCE[run]) for count, run in runs if run in _GUIDANCE), (1, None))
        stated += [guidance] if guidance else []
        del words[:count]
    return stated


def line_of(minima: Minima) -> LineKind | None:
    """The name that says most of a line: an unusual alignment, else its guidance, a step-down fix, or RNP."""
    landing = minima.landing_minima
    if landing is None:
        return None
    if landing.alignment in _BY_ALIGNMENT:
        return _BY_ALIGNMENT[landing.alignment]
    if landing.final_guidance_system:
        return _BY_GUIDANCE[landing.final_guidance_system]
    if minima.requires_stepdown_fix is not None:
        return _BY_STEPDOWN[minima.requires_stepdown_fix]
    return RNP if landing.rnp is not None or minima.name == RNP.name else STRAIGHT_IN


def usual_name(kind: LineKind | None) -> str:
    """The `name` of a line that is given no other. Text gives none to a line whose category is blank."""
    return "" if kind is None or kind is STRAIGHT_IN else kind.name


def aircraft_in(letters: str) -> list[str]:
    """The aircraft categories in "ABC", "D DL" or "c, d"."""
    named = re.findall(r"DL|[^\s,/]", str(letters).upper())
    if not named or any(letter not in AIRCRAFT for letter in named):
        raise UsageError(f"{letters!r} names no aircraft categories; they are {', '.join(AIRCRAFT)}")
    return named


def aircraft_of(category: LandingMinimaCategory) -> list[str]:
    return [letter for letter, flag in AIRCRAFT.items() if getattr(category, flag)]


def minimum(
    kind: str, number: int, unit: HeightUnitsIndicator = HeightUnitsIndicator.FEET, is_derived: bool | None = None
) -> Minimum:
    """A DA, MDA, DH or MDH, or else a height by radio altimeter."""
    if kind in tuple(MinimaAltitudeType):
        altitude_type = MinimaAltitudeType(kind)
        return MinimaAltitude(altitude_type=altitude_type, altitude=number, altitude_uom=unit, is_derived=is_derived)
    if kind in tuple(MinimaHeightType):
        return MinimaHeight(height_type=MinimaHeightType(kind), height=number, height_uom=unit, is_derived=is_derived)
    return RadioAltimeterHeight(height=number, is_derived=is_derived)


def _is_whole(number: object) -> bool:
    """200.0 is, since a data frame makes floats of any column that has a gap."""
    is_number = isinstance(number, Real | Decimal) and not isinstance(number, bool)
    return is_number and re.fullmatch(r"-?\d+(\.0*)?", str(number)) is not None


def minimums_of(given: Mapping[str, Mapping[str, int] | None]) -> dict[str, list[Minimum]]:
    """By single aircraft category, the values in something like `{"DH": {"ABC": 200, "D": 250}}`."""
    minimums: dict[str, list[Minimum]] = {}
    for kind, by_letters in given.items():
        if not isinstance(by_letters, Mapping | None):
            raise UsageError(f"{kind.lower()} is feet by aircraft categories, such as {{'ABC': 200, 'D': 250}}")
        named: set[str] = set()
        for letters, feet in (by_letters or {}).items():
            if not _is_whole(feet) or (feet < 0 and kind in tuple(MinimaHeightType)):
                raise UsageError(f"{feet!r} is no {kind} in whole feet")
            for letter in aircraft_in(letters):
                if letter in named:
                    raise UsageError(f"category {letter} is given two values for its {kind}")
                named.add(letter)
                minimums.setdefault(letter, []).append(minimum(kind, int(feet)))
    if not minimums:
        raise UsageError("a line of minima needs a dh, mdh, da or mda")
    return minimums


def decimal_of(name: str, number: Decimal | float | None) -> Decimal | None:
    """A positive number as it is written: 0.3, and not the binary fraction nearest to it."""
    if number is not None and not re.fullmatch(r"(?=.*[1-9])\d*\.?\d+", str(number)):
        raise UsageError(f"{name} should be a positive number, not {number!r}")
    return None if number is None else Decimal(str(number))


def gradient_of(percent: Decimal | float | None) -> Decimal | None:
    gradient = decimal_of("climb_gradient", percent)
    if gradient is not None and not LEAST_GRADIENT <= gradient <= MOST_GRADIENT:
        raise UsageError(f"climb_gradient is in percent, from {LEAST_GRADIENT} to {MOST_GRADIENT}, not {percent!r}")
    return gradient


def _paired(minimums: list[Minimum]) -> list[LandingMinimaCategory]:
    """One aircraft category's values. An element holds one of each sort, so DA goes with DH and MDA with MDH."""
    altitudes = {str(value.altitude_type)[:-1]: value for value in minimums if isinstance(value, MinimaAltitude)}
    heights = {str(value.height_type)[:-1]: value for value in minimums if isinstance(value, MinimaHeight)}
    radio = next((value for value in minimums if isinstance(value, RadioAltimeterHeight)), None)
    if len(altitudes) < 2 and len(heights) < 2:
        altitude, height = next(iter(altitudes.values()), None), next(iter(heights.values()), None)
        return [LandingMinimaCategory(altitude=altitude, height=height, radio_altimeter_height=radio)]
    return [
        LandingMinimaCategory(altitude=altitudes.get("D"), height=heights.get("D"), radio_altimeter_height=radio),
        LandingMinimaCategory(altitude=altitudes.get("MD"), height=heights.get("MD")),
    ]


def categories_of(minimums: Mapping[str, list[Minimum]]) -> dict[str, list[LandingMinimaCategory]]:
    """By aircraft category, the elements that hold its values, as yet without flags."""
    return {letter: _paired(values) for letter, values in minimums.items() if values}


def shared(categories: Mapping[str, list[LandingMinimaCategory]]) -> list[LandingMinimaCategory]:
    """The elements with their flags set. Aircraft categories with equal values share one."""
    flags: dict[LandingMinimaCategory, dict[str, bool]] = {}
    for letter, flag in AIRCRAFT.items():
        for category in categories.get(letter, ()):
            flags.setdefault(category, {})[flag] = True
    return [replace(category, **held) for category, held in flags.items()]  # type: ignore[arg-type]
