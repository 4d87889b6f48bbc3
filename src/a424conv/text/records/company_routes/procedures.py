"""The records of a company route's SID, STAR and approach, of which the vocabulary makes one element each (5.77).

An element requires its procedure and its fixes to be in the publication; otherwise the records stay whole steps.
Where there is an element, its steps keep only what it does not say.
"""

from dataclasses import replace
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar

from a424conv import model as m
from a424conv.model.company_routes import CompanyRouteStep

from .steps import Entry, Via, subsection_of

#: As a runway transition, this is the identifier of a common route (5.84).
_ALL = "ALL"
_Element = TypeVar("_Element")
#: Attributes of a step, by name.
_Values = dict[str, Any]


class _Transition(NamedTuple):
    via: Via
    attribute: str  # of a step
    member: str  # of the selected routes
    cls: type
    ident: str  # the attribute of `cls`

    def of(self, step: CompanyRouteStep) -> object:
        return self.cls(**{self.ident: getattr(step, self.attribute), "to_fix_ref": step.fix_ref})


def _runway(via: Via) -> _Transition:
    return _Transition(via, "runway_transition", "via_runway", m.ViaRunway, "runway_ident")


def _enroute(via: Via) -> _Transition:
    return _Transition(via, "enroute_transition", "via_enroute", m.ViaEnroute, "enroute_ident")


class Kind(Generic[_Element]):
    """Moves values between steps and an element such as `viaSid`. `vias` are its via codes, in the order of flight."""

    def __init__(self, name: str, cls: type, subsection: str, *vias: Via) -> None:
        self.member, self.reference, self.selected = f"via_{name}", f"{name}_ref", f"{name}_selected_routes"
        self.cls, self.subsection, self.vias = cls, subsection, vias

    def fold(self, route: m.CompanyRoute, entries: list[Entry]) -> None:
        """Give `route` its element, if its records make one. The steps lose those values."""
        places = [index for index, entry in enumerate(entries) if subsection_of(entry.step) == self.subsection]
        of_kind = [entries[index] for index in places]
        if not of_kind or places[-1] - places[0] >= len(of_kind) or not self._is_one_procedure(of_kind):
            return
        steps, last = [entry.step for entry in of_kind], of_kind[-1].step
        values = {"cycle_date": last.cycle_date, "cruise_altitude": last.cruise_altitude, "to_fix_ref": last.fix_ref}
        selected, taken = self._select(steps)
        setattr(
            route, self.member, self.cls(**{self.reference: of_kind[0].followed, self.selected: selected}, **values)
        )
        taken += [(last, name) for name in ("cycle_date", "cruise_altitude", "fix_ref", "fix_ident")]
        for step, name in (*taken, *((step, "route_ident") for step in steps)):
            setattr(step, name, None)

    def _is_one_procedure(self, entries: list[Entry]) -> bool:
        ranks = [self.vias.index(entry.step.via_code or Via.ALT) for entry in entries]
        return all(a < b for a, b in pairwise(ranks)) and all(
            entry.followed and entry.followed == entries[0].followed and self._is_whole(entry.step) for entry in entries
        )

    def unfold(self, route: m.CompanyRoute) -> list[Entry]:
        """The records of the route's element, each completed by the step that belongs to it, if there is one."""
        element = getattr(route, self.member)
        if element is None:
            return []
        kept = {step.via_code: step for step in reversed(route.steps) if self.owns(step)}
        parts = self._parts(element, set(kept))
        list(parts.values())[-1].update(
            fix_ref=element.to_fix_ref, cycle_date=element.cycle_date, cruise_altitude=element.cruise_altitude
        )
        owners = {via: kept.get(via) or CompanyRouteStep(via_code=via) for via in parts}
        followed = getattr(element, self.reference)
        return [Entry(owners[via], replace(owners[via], **values), followed) for via, values in parts.items()]

    def owns(self, step: CompanyRouteStep) -> bool:
        return step.via_code in self.vias and step.route_ident is None

    def _is_whole(self, step: CompanyRouteStep) -> bool:
        raise NotImplementedError

    def _select(self, steps: list[CompanyRouteStep]) -> tuple[object, list[tuple[CompanyRouteStep, str]]]:
        """The selected routes, and the attributes of the steps that they hold."""
        raise NotImplementedError

    def _parts(self, element: _Element, stated: set[Via | None]) -> dict[Via, _Values]:
        """By via code, the values for each record. `stated` are the via codes of the steps that the route has."""
        raise NotImplementedError


class _SidOrStar(Kind[m.ViaSid | m.ViaStar]):
    """A selected route requires a fix. All the routes that one record names have its To Fix (5.83)."""

    def __init__(self, name: str, cls: type, subsection: str, first: _Transition, main: Via, last: _Transition) -> None:
        super().__init__(name, cls, subsection, first.via, main, last.via)
        self.first, self.main, self.last = first, main, last

    def _transition(self, step: CompanyRouteStep) -> _Transition:
        return self.first if step.via_code is self.first.via else self.last

    def _is_whole(self, step: CompanyRouteStep) -> bool:
        is_named = step.via_code is self.main or getattr(step, self._transition(step).attribute)
        return bool(is_named) and isinstance(step.fix_ref, str)

    def _select(self, steps: list[CompanyRouteStep]) -> tuple[object, list[tuple[CompanyRouteStep, str]]]:
        routes: dict[str, Any] = {}
        taken = []
        for step in steps:
            transition, names = self._transition(step), ["fix_ref", "fix_ident"]
            is_followed = step is not steps[-1]
            if step is steps[0] and step.via_code is self.main:
                names += self._select_start(step, routes, is_followed)
            if step.via_code is not self.main or (getattr(step, transition.attribute) and not is_followed):
                routes[transition.member] = transition.of(step)
                names.append(transition.attribute)
            elif is_followed:
                is_named = step.runway_transition == _ALL and step is steps[0] and self.main is Via.SID
                ident = step.runway_transition if is_named else None
                routes["via_common"] = m.ViaCommon(common_ident=ident or "", to_fix_ref=step.fix_ref or "")
                names += ["runway_transition"] if ident else []
            taken += [(step, name) for name in names]
        return m.SidStarSelectedRoutes(**routes) if routes else None, taken

    def _select_start(self, step: CompanyRouteStep, routes: dict[str, object], is_followed: bool) -> list[str]:
        """Select the route with which a record for the whole procedure starts. Returns the attributes taken."""
        start = getattr(step, self.first.attribute)
        if not start:
            return []
        common = m.ViaCommon(common_ident="", to_fix_ref=step.fix_ref or "")
        if (self.first.attribute, start) == ("runway_transition", _ALL):
            if is_followed:
                return []
            routes["via_common"] = replace(common, common_ident=_ALL)
        else:
            routes[self.first.member] = self.first.of(step)
            if not getattr(step, self.last.attribute):
                routes["via_common"] = common  # or the procedure would seem to end with that transition
        return [self.first.attribute]

    def _parts(self, element: m.ViaSid | m.ViaStar, stated: set[Via | None]) -> dict[Via, _Values]:
        routes = getattr(element, self.selected) or m.SidStarSelectedRoutes()
        first, common, last = getattr(routes, self.first.member), routes.via_common, getattr(routes, self.last.member)

        def values(transition: _Transition, selected: m.ViaRunway | m.ViaEnroute) -> _Values:
            return {transition.attribute: getattr(selected, transition.ident), "fix_ref": selected.to_fix_ref}

        parts = {self.first.via: values(self.first, first)} if first else {}
        if common:
            parts[self.main] = {"fix_ref": common.to_fix_ref}
            if common.common_ident and not routes.via_runway:
                parts[self.main]["runway_transition"] = common.common_ident
        if last:
            if self.last.via in stated:
                is_apart = bool(common) or self.main not in stated
            else:
                is_apart = common is not None and common.to_fix_ref != last.to_fix_ref
            parts.setdefault(self.last.via if is_apart else self.main, {}).update(values(self.last, last))
        elif not first or first.to_fix_ref != element.to_fix_ref or self.main in stated:
            parts.setdefault(self.main, {})
        # Routes that name the same fix are one record, which has a field for each transition (table 5-20).
        main = parts.get(self.main)
        is_joined = first and main is not None and main.get("fix_ref", element.to_fix_ref) == first.to_fix_ref
        if is_joined and self.first.via not in stated:
            parts[self.main] |= parts.pop(self.first.via)
        return parts


class _Approach(Kind[m.ViaApproach]):
    """The fix at which a transition ends stays with its step if the final follows."""

    def _is_whole(self, step: CompanyRouteStep) -> bool:
        return isinstance(step.fix_ref, str) and (step.via_code is Via.APP or bool(step.enroute_transition))

    def _select(self, steps: list[CompanyRouteStep]) -> tuple[object, list[tuple[CompanyRouteStep, str]]]:
        transition = steps[0].enroute_transition
        routes = m.ApproachSelectedRoutes(selected_approach_transition=transition)
        return routes if transition else None, [(steps[0], "enroute_transition")]

    def _parts(self, element: m.ViaApproach, stated: set[Via | None]) -> dict[Via, _Values]:
        transition = (element.approach_selected_routes or m.ApproachSelectedRoutes()).selected_approach_transition
        if not transition or Via.APT not in stated:
            return {Via.APP: {"enroute_transition": transition}}
        return {Via.APT: {"enroute_transition": transition}} | ({Via.APP: {}} if Via.APP in stated else {})


SID, STAR, APPROACH = KINDS = (
    _SidOrStar("sid", m.ViaSid, "D", _runway(Via.SDY), Via.SID, _enroute(Via.SDE)),
    _SidOrStar("star", m.ViaStar, "E", _enroute(Via.STE), Via.STR, _runway(Via.STY)),
    _Approach("approach", m.ViaApproach, "F", Via.APT, Via.APP),
)
