"""The fields of a procedure leg whose meaning is spread over several attributes."""

from typing import Any, NamedTuple

from a424conv import model as m
from a424conv.basics.supplements import DRAFT, FIRST, LAST
from a424conv.model.declare import build, members, value
from a424conv.text.field_types.positions import VARIATION
from a424conv.text.field_types.quantities import ALTITUDE, FEET, MINUTES, Window, constraint, window
from a424conv.text.field_types.references import Fix
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import IDENTIFIER, TENTHS, FieldType, Flags, Number, Partly, code

VERTICAL_ANGLE = Number(2, sign=" ")
#: What the first column of 5.17 says of a fix that is no waypoint, by its section.
FIX_KINDS = {"PA": "A", "HA": "H", "PG": "G", "PH": "G", "HH": "G", "DB": "N", "PN": "N", "D": "V", "DT": "V"}
#: Those codes follow from the fix's own record, so they say nothing of the leg.
IMPLIED_FIX_KINDS = " ".join(f"{letter}=" for letter in dict.fromkeys(FIX_KINDS.values()))


@value
class _Description(m.ApproachWaypointDescription):
    """All that 5.17 says of a leg, whichever object takes it."""

    is_essential: bool | None = None
    is_fly_over: bool | None = None
    is_holding: bool | None = None
    is_phantom_fix: bool | None = None
    is_source_provided_enroute_waypoint: bool | None = None
    is_atc_compulsory_reporting_point: bool | None = None
    is_initial_departure_fix: bool | None = None
    is_quiet_climb_restore_point: bool | None = None
    is_final_end_point_waypoint: bool | None = None
    is_path_point_fix: bool | None = None


def _part(cls: type, whole: Any) -> Any:
    stated = {name: found for name in members(cls) if (found := getattr(whole, name, None))}
    return build(cls, **stated) if stated else None


class Description(FieldType):
    """5.17. It is given the section of the fix, and whether the leg ends its route or starts a missed approach."""

    def __init__(self, targets: str, first: str = "", third: str = "", fourth: str = "") -> None:
        self.targets = ("waypoint_descriptor", *targets.split())
        self.flags = Flags(
            _Description,
            f"{first} P=is_phantom_fix E=is_essential {IMPLIED_FIX_KINDS}",
            "Y=is_fly_over B=is_fly_over E=",
            f"{third} C=is_atc_compulsory_reporting_point",
            f"{fourth} H=is_holding G=is_source_provided_enroute_waypoint",
            is_ranked=True,
        )

    def _split(self, whole: _Description | None) -> tuple[Any, ...]:
        classes = {
            "waypoint_descriptor": m.ProcedureWaypointDescription,
            "approach_waypoint_description": m.ApproachWaypointDescription,
        }
        return tuple(
            _part(classes[name], whole) if name in classes else getattr(whole, name, None) for name in self.targets
        )

    def decode(self, text: str, codec: Codec) -> Any:
        try:
            found = self._split(self.flags.decode(text, codec))
        except Partly as partly:
            found = self._split(partly.value)
            raise Partly(found if len(found) > 1 else found[0], str(partly)) from None
        return found if len(found) > 1 else found[0]

    def encode(self, value: tuple[Any, ...], width: int, codec: Codec) -> str:
        *own, section, is_last, starts_missed = value
        stated: dict[str, Any] = {}
        for name, found in zip(self.targets, own, strict=True):
            is_whole = name in ("waypoint_descriptor", "approach_waypoint_description")
            stated |= (
                {inner: getattr(found, inner, None) for inner in members(type(found))}
                if is_whole and found
                else {name: found}
            )
        first, second, third, fourth = list(
            self.flags.encode(
                _Description(**{name: found for name, found in stated.items() if name in members(_Description)}),
                width,
                codec,
            )
        )
        if first == " " and section:
            # A procedure's waypoint is essential unless it is a phantom.
            first = FIX_KINDS.get(section, "E")
        second = {" ": "E", "Y": "B"}[second] if is_last else second
        return first + second + ("M" if starts_missed else third) + fourth


def _sid_description(fourth: str = "") -> Description:
    return Description(
        "is_engine_out_disarm_point is_initial_departure_fix is_quiet_climb_restore_point",
        fourth=f"N=is_engine_out_disarm_point P=is_initial_departure_fix {fourth}",
    )


def _approach_description(third: str = "") -> Description:
    return Description(
        "approach_waypoint_description is_final_end_point_waypoint is_path_point_fix",
        first="F=is_final_end_point_waypoint",
        third="R=is_fix_turning_final_approach A=step_down_fix:unnamedInFinalApproachSegment "
        f"B=step_down_fix:unnamedInIntermediateApproachSegment S=step_down_fix:named M= {third}",
        # Supplement 22 prints D as "initial approach fix at FAF". It is the FACF in 18 and 23, and in real data.
        fourth="M=is_missed_approach_point F=is_faf E=is_final_end_point D=is_initial_approach_fix+is_facf I=is_facf "
        "C=is_initial_approach_fix+is_holding A=is_initial_approach_fix B=is_intermediate_approach_fix "
        "N=is_engine_out_disarm_point",
    )


#: By subsection, the forms of 5.17 with the first and last supplement of each.
DESCRIPTIONS = {
    "D": ((_sid_description(), FIRST, DRAFT), (_sid_description("Q=is_quiet_climb_restore_point"), LAST, LAST)),
    "E": ((Description(""), FIRST, LAST),),
    "F": ((_approach_description("P=is_path_point_fix"), FIRST, 18), (_approach_description(), 19, LAST)),
}

_TERMINATIONS = code(m.AltitudeTerminationType, "C=WhicheverIsEarlier D=WhicheverIsLater +=LegTermination")
_LATER = m.AltitudeTerminationType.WHICHEVER_IS_LATER
_ENDS_AT_ALTITUDE = ("CA", "FA", "HA", "VA")
#: The old descriptions whose second altitude is on the vertical path, by the plain description of their first.
_ON_GLIDE_SLOPE = {" ": "G", "+": "H"}
_INTERCEPTING = {" ": "I", "+": "J"}
_ON_PATH = {" ": "X", "+": "V", "-": "Y"}


class Altitudes(FieldType):
    """5.29 and two altitudes (5.30), followed by the path and termination.

    The targets are the leg's constraint, termination and racetrack altitude, and on an approach also the altitudes
    at which it crosses and intercepts the glide slope. An approach is given whether the leg is the FAF,
    whether that of a precision approach, and the intercept altitude of its final.
    D and O are read in every supplement, and written from 19 and 21.
    """

    def __init__(self, is_approach: bool, last: float) -> None:
        self.count = 5 if is_approach else 3
        self.is_old, self.has_path = last < 20, last < 22

    def decode(self, text: str, codec: Codec) -> tuple[Any, ...]:
        found, fault = self._meaning(
            text[0].upper(), ALTITUDE.read(text[1:6], codec), ALTITUDE.read(text[6:11], codec), text[11:]
        )
        if any(own is not None for own in found[self.count :]):
            fault = "only an approach has a glide slope or vertical path altitude"
        if fault:
            raise Partly(found[: self.count], fault)
        return found[: self.count]

    def _meaning(self, letter: str, first: Any, second: Any, path: str) -> tuple[tuple[Any, ...], str | None]:
        limit = termination = race_track = crossing = intercept = fault = None
        plain = {
            own: meaning
            for table in ([_ON_GLIDE_SLOPE, _INTERCEPTING] if self.is_old else [])
            + ([_ON_PATH] if self.has_path else [])
            for meaning, own in table.items()
        }
        if first is None and second is None:
            fault = None if letter == " " else f"description {letter!r} has no altitude"
        elif letter in plain:
            limit = first and Window.join(plain[letter], first, None)
            feet = second and second.feet
            crossing, intercept = (None, feet) if letter in _INTERCEPTING.values() else (feet, None)
        elif letter == "G":
            crossing, intercept = first and first.feet, second and second.feet
        elif letter in "CD" and second:
            termination = m.AltitudeTermination(termination_type=_TERMINATIONS.meanings[letter], altitude=second)
            fault = first and f"description {letter!r} takes altitude 2 alone"
        elif letter == "O" and second:
            limit, race_track = first and window(None, first, None), m.RaceTrackAltitude(at_or_above=second)
        elif letter == "B":
            limit, fault = (
                window(None, second, first),
                None if first and second else "description 'B' takes two altitudes",
            )
        elif letter == "+" and first and path.upper() in _ENDS_AT_ALTITUDE:
            termination = m.AltitudeTermination(termination_type=_TERMINATIONS.meanings[letter], altitude=first)
            fault = second and "description '+' takes altitude 1 alone"
        else:
            limit, fault = Window.join(letter, first, None), second and f"description {letter!r} takes altitude 1 alone"
        return (limit, termination, race_track, crossing, intercept), fault

    def encode(self, value: tuple[Any, ...], width: int, codec: Codec) -> str:
        letter, *altitudes = self._coded(codec.level, *value)
        texts = [ALTITUDE.write(own, 5, codec) for own in altitudes]
        # A description beside an altitude that did not fit would misstate the other.
        return (
            ""
            if any(own and text.isspace() for own, text in zip(altitudes, texts, strict=True))
            else letter + "".join(texts)
        )

    def _coded(
        self,
        level: float,
        limit: m.AltitudeConstraint | None,
        termination: m.AltitudeTermination | None,
        race_track: m.RaceTrackAltitude | None,
        crossing: int | None = None,
        intercept: int | None = None,
        is_faf: bool | None = None,
        is_precision_faf: bool | None = None,
        final_intercept: int | None = None,
    ) -> tuple[str, Any, Any]:
        letter, first, second = Window.split(limit)
        if termination and (level >= 19 or termination.termination_type != _LATER):
            letter = _TERMINATIONS.codes[termination.termination_type]
            return (letter, termination.altitude, None) if letter == "+" else (letter, None, termination.altitude)
        if race_track and level >= 21 and (first is None or letter == "+"):
            return "O", first, race_track.at_or_above
        on_path, joins = (None if feet is None else constraint(feet, None) for feet in (crossing, intercept))
        if self.is_old:
            if on_path and is_precision_faf and letter in _ON_GLIDE_SLOPE:
                if first is None and final_intercept is not None:
                    # The two altitudes of the newer G, where suppliers of the older form have them.
                    letter, first = "+", constraint(final_intercept, None)
                return _ON_GLIDE_SLOPE[letter], first or on_path, on_path
            if joins and letter in _INTERCEPTING:
                return _INTERCEPTING[letter], first, joins
        elif (is_precision_faf and on_path and joins) or (is_faf and not first and (on_path or joins)):
            return "G", on_path, joins
        if on_path and self.has_path and letter in _ON_PATH:
            return _ON_PATH[letter], first, on_path
        return letter, first, second


class DistanceOrTime(FieldType):
    """Tenths of a nautical mile, or T and tenths of a minute (5.27)."""

    def decode(self, text: str, codec: Codec) -> tuple[Any, Any]:
        return (None, MINUTES.decode(text[1:], codec)) if text[0] in "Tt" else (TENTHS.decode(text, codec), None)

    def encode(self, value: tuple[Any, Any], width: int, codec: Codec) -> str:
        distance, time = value
        return TENTHS.write(distance, width, codec) if time is None else "T" + MINUTES.encode(time, width - 1, codec)


class OneAltitude(FieldType):
    """5.29 and a single altitude (5.30)."""

    def decode(self, text: str, codec: Codec) -> m.AltitudeConstraint:
        return Window.join(text[0].upper(), ALTITUDE.read(text[1:], codec), None)

    def encode(self, value: m.AltitudeConstraint, width: int, codec: Codec) -> str:
        letter, first, second = Window.split(value)
        return letter + ALTITUDE.encode(first, width - 1, codec) if first and not second else ""


class TransitionAltitude(FieldType):
    """5.53, in feet even where it is a level. It is given the route's, if this leg is to state that."""

    def decode(self, text: str, codec: Codec) -> Any:
        return FEET.decode(text, codec)

    def encode(self, value: tuple[Any, Any], width: int, codec: Codec) -> str:
        feet, of_route = value
        return FEET.write(of_route.feet if feet is None and of_route else feet, width, codec)


class GnssFms(FieldType):
    """5.222, and whether it is the 5 of supplement 18, for which the vocabulary has no value."""

    CODES = code(
        m.GnssFmsIndicator,
        "0=GnssFmsOverlayAuthNotPublished 1=GnssOverlayAuthNavaidOperatingAndMonitored "
        "2=GnssOverlayAuthNoMonitorNavaidAuth 3=GnssOverlayTitleIncludesGpsOrGnss 4=FmsOverlayAuthorized "
        "A=SbasVerticalAuthorized B=SbasVerticalNotAuthorized C=SbasVerticalNotPublished D=SbasVerticalNA "
        "P=StandAloneGNSS G=PbnRnpGps L=LocOnlyIls U=OverlayAuthNotPublished",
    )

    def decode(self, text: str, codec: Codec) -> tuple[Any, Any]:
        return (None, True) if text == "5" else (self.CODES.decode(text, codec), None)

    def encode(self, value: tuple[Any, Any], width: int, codec: Codec) -> str:
        indicator, is_either = value
        if is_either:
            return "5" if codec.level < 19 else ""
        return self.CODES.write(indicator, width, codec)


class Pointer(NamedTuple):
    """What a leg says in order to name an MSA or TAA."""

    centre: m.Reference | None  # if its ICAO and section codes are to be written
    identifier: str | None
    code: str | None


class Centre(Fix):
    """5.144. It is given the centre of the route's MSA or TAA, if this leg is to point to it."""

    def encode(self, value: Any, width: int, codec: Codec) -> str:
        reference, identifier, pointer = value
        named = (pointer.centre, pointer.identifier) if pointer and reference is None else (reference, identifier)
        return super().encode(named, width, codec)


class MultipleCode(FieldType):
    """5.130 or 5.272, given the same pointer."""

    def decode(self, text: str, codec: Codec) -> str:
        return IDENTIFIER.decode(text, codec)

    def encode(self, value: Any, width: int, codec: Codec) -> str:
        own, pointer = value
        return IDENTIFIER.write(own or (pointer and pointer.code), width, codec)


class DesignVariation(FieldType):
    """5.290, and then whether it is the leg's or the whole procedure's (5.291)."""

    def decode(self, text: str, codec: Codec) -> tuple[Any, Any]:
        if text[-1] not in "LlPp ":
            raise ValueError("expected P or L as its indicator")
        found = VARIATION.decode(text[:-1], codec)
        return (None, found) if text[-1] in "Pp" else (found, None)

    def encode(self, value: tuple[Any, Any], width: int, codec: Codec) -> str:
        of_leg, of_procedure = value
        found = of_leg or of_procedure
        return VARIATION.encode(found, width - 1, codec) + ("L" if of_leg else "P") if found else ""


def _all_of(prefix: str, table: str) -> str:
    codes = (pair.split("=") for pair in table.split())
    return " ".join(f"{letter}=" + "+".join(prefix + name for name in names.split(",")) for letter, names in codes)


class Aircraft(FieldType):
    """5.301: categories or types. It is given those of the procedure, and whether that is for helicopters only."""

    _CATEGORIES = Flags(
        m.ProcedureDesignAircraftCategories,
        _all_of(
            "is_category_",
            "A=a B=b C=c D=d E=e F=a,b G=c,d I=a,b,c J=a,b,c,d K=a,b,c,d,e L=d,e H=helicopter M=b,c N=c,d,e O=b,c,d,e",
        ),
    )
    _TYPES = Flags(
        m.ProcedureDesignAircraftTypes,
        _all_of(
            "is_type_",
            "W=jet X=non_jets Y=piston P=not_limited "
            "Q=turbojet,turboprop R=turbojet S=turboprop T=prop U=turboprop,prop V=non_turbojets",
        ),
    )

    @classmethod
    def includes(cls, wider: str, narrower: str) -> bool:
        """Whether the code `wider` names all the aircraft that the code `narrower` does."""
        for kind in (cls._CATEGORIES, cls._TYPES):
            if {wider, narrower} <= kind.columns[0].keys():
                return set(kind.columns[0][narrower][0]) <= set(kind.columns[0][wider][0])
        return False

    def decode(self, text: str, codec: Codec) -> tuple[Any, Any]:
        if text.upper() in self._CATEGORIES.columns[0]:
            return self._CATEGORIES.decode(text, codec), None
        if text.upper() not in self._TYPES.columns[0]:
            raise ValueError("it is no known code")
        return None, self._TYPES.decode(text, codec)

    def encode(self, value: tuple[Any, ...], width: int, codec: Codec) -> str:
        *stated, is_helicopter_only = value
        kinds = (self._CATEGORIES, self._TYPES) * 2
        texts = (kind.write(own, 1, codec) for kind, own in zip(kinds, stated, strict=True))
        return next((text for text in texts if text != " "), "H" if is_helicopter_only else "")
