"""How a leg points to the MSA or TAA of its route (5.144)."""

from collections.abc import Iterator
from typing import NamedTuple

from a424conv import model as m
from a424conv.diagnostics import Problem
from a424conv.text.records.ports.safe_altitudes import TAA_POSITION
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.directory import Doubt, in_scope, tailored_to_others
from a424conv.text.tables.identity import customer_in, tailored_to

from .leg_fields import Aircraft, Pointer

_AIRCRAFT_COLUMN = 26


class _Target(NamedTuple):
    """An MSA or TAA, as legs name it."""

    pointer: Pointer
    centre: m.Reference | None
    attribute: str  # of the route
    element: m.Msa | m.Taa

    def is_named_by(self, codec: Codec, leg: m.ProcedureLeg) -> bool:
        if not leg.center_fix_ref:
            return leg.center_fix == self.pointer.identifier
        if leg.center_fix_ref == self.centre:
            return True
        # A tailored leg's centre may be its customer's version of the fix.
        return self.centre is not None and codec.references.key(leg.center_fix_ref) == codec.references.key(self.centre)

    @property
    def aircraft(self) -> str:
        return (self.element.aircraft_category_or_type or "").upper() if isinstance(self.element, m.Taa) else ""


def _targets(codec: Codec, procedure: m.Procedure, port: m.Port) -> Iterator[_Target]:
    for taa in port.taas:
        if (centre := taa.taa_iaf_waypoint_ref) and procedure.identifier in taa.approach_type_identifiers:
            # By note 3 of 4.1.9.1, a pointer to a TAA leaves columns 113 to 116 blank.
            position = TAA_POSITION.codes[taa.taa_fix_position_indicator]
            yield _Target(Pointer(None, codec.references.key(centre).identifier, position), centre, "taa_ref", taa)
    for msa in port.msas:
        centre = msa.center_fix_ref
        if centre is None and msa.center_fix and msa.icao_code:
            centre = m.RecordKey("", msa.center_fix, msa.icao_code)
        identifier = msa.center_fix or (centre and codec.references.key(centre).identifier) or None
        yield _Target(Pointer(centre, identifier, msa.multiple_code), centre, "msa_ref", msa)


def follow_pointer(
    codec: Codec, line: str, leg: m.ProcedureLeg, route: m.ProcedureRoute, procedure: m.Procedure, port: m.Port
) -> None:
    """Link `route` to the MSA or TAA that `leg`, which was read from `line`, points to."""
    if route.msa_ref is not None or getattr(route, "taa_ref", None) is not None:
        return
    named = [
        target
        for target in _targets(codec, procedure, port)
        if target.pointer.code == leg.center_multiple_code
        and hasattr(route, target.attribute)
        and target.is_named_by(codec, leg)
    ]
    if not named:
        return
    chosen = _choose([target for target in named if target.attribute == named[0].attribute], line)
    if isinstance(chosen, Doubt):
        codec.references.doubt(m.RecordKey("", chosen.message), chosen)
    else:
        setattr(route, chosen.attribute, chosen.element.reference_id)
        leg.center_multiple_code = None


def _choose(named: list[_Target], line: str) -> _Target | Doubt:
    """The one that is meant for the customer and the aircraft of the leg on `line`."""
    first, aircraft = named[0], line[_AIRCRAFT_COLUMN - 1].strip(" ").upper()
    kind = "TAA" if isinstance(first.element, m.Taa) else "MSA"
    name = " ".join(filter(None, (kind, first.pointer.identifier, first.pointer.code)))
    permitted = in_scope(named, customer_in(line), lambda target: tailored_to(target.element))
    if not permitted:
        return tailored_to_others(name, [tailored_to(target.element) for target in named])
    fitting = (
        [target for target in permitted if target.aircraft == aircraft]
        or [target for target in permitted if not aircraft or Aircraft.includes(target.aircraft, aircraft)]
        or [target for target in permitted if not target.aircraft]
    )
    if not fitting:
        return Doubt(Problem.UNRESOLVED_REFERENCE, f"{name} exists only for other aircraft than {aircraft!r} (5.301)")
    if len({target.element.reference_id for target in fitting}) > 1:
        return Doubt(Problem.AMBIGUOUS_REFERENCE, f"{name} fits {len(fitting)} records")
    return fitting[0]


def pointing_leg(
    codec: Codec, route: m.ProcedureRoute, procedure: m.Procedure, port: m.Port
) -> tuple[m.ProcedureLeg | None, Pointer | None]:
    """The leg that points to the route's MSA or TAA, and the pointer."""
    for target in _targets(codec, procedure, port):
        if getattr(route, target.attribute, None) == target.element.reference_id:
            legs = [leg for leg in route.legs if leg.path_and_termination != m.PathAndTermination.RF]
            naming = (leg for leg in legs if target.is_named_by(codec, leg))
            free = (leg for leg in legs if not (leg.center_fix or leg.center_fix_ref))
            return next(naming, None) or next(free, None), target.pointer
    return None, None
