"""The root of the model."""

import datetime
from dataclasses import field

from .airspace import ControlledAirspace, FirUir, RestrictiveAirspace, SpecialActivityArea
from .airways import Airway, AirwaysMarker, HoldingPattern
from .base import A424Base, find
from .communications import AeroTelecomNetwork, CommunicationTypeTranslation, EnrouteCommunication
from .company_routes import Alternate, CompanyRoute
from .cruising_tables import CruisingTable
from .declare import ADDS, NOTES, REQUIRED, attribute, entity, extension, extensions, many
from .navaids import Navaid, Ndb
from .ports import Airport, Heliport
from .preferred_routes import GeographicalReference, PreferredRoute
from .references import Fragments, Reference
from .safe_altitudes import GridMora
from .source_notes import CarriedLine, SourceNotes, TextFile
from .tree import targets
from .waypoints import Waypoint


@entity
class AeroPublication:
    """A set of navigation data: one file."""

    creation_date_time: datetime.datetime = attribute(default=REQUIRED)
    cycle_date: int | None = attribute()
    database_part_number: str | None = attribute()
    data_supplier_ident: str | None = attribute()
    data_supplier_text_field: str | None = attribute()
    end_of_validity: datetime.datetime = attribute(default=REQUIRED)
    file_name: str | None = attribute()
    file_crc: str | None = attribute()
    is_test_dataset: bool | None = attribute()
    language: str | None = attribute()
    record_count: int | None = attribute()
    start_of_validity: datetime.datetime = attribute(default=REQUIRED)
    supplier_text_field: str | None = attribute()
    target_customer_ident: str | None = attribute()
    uuid: str | None = attribute()
    version_number: int | None = attribute()
    coding_rule_version: str | None = attribute()
    arinc424_schema_version: str | None = attribute()
    arinc424_supplement: str | None = attribute()
    airports: list[Airport] = many("airport", within="airports")
    heliports: list[Heliport] = many("heliport", within="heliports")
    airways: list[Airway] = many("airway", within="airways")
    enroute_waypoints: list[Waypoint] = many("waypoint", within="enrouteWaypoints")
    vhf_navaids: list[Navaid] = many("vhfNavaid", within="vhfNavaids")
    enroute_ndbs: list[Ndb] = many("ndb", within="enrouteNdbs")
    company_routes: list[CompanyRoute] = many("companyRoute", within="companyRoutes")
    controlled_airspaces: list[ControlledAirspace] = many("controlledAirspace", within="airspaces")
    restrictive_airspaces: list[RestrictiveAirspace] = many("restrictiveAirspace", within="airspaces")
    special_activity_areas: list[SpecialActivityArea] = many("specialActivityArea", within="airspaces")
    fir_uirs: list[FirUir] = many("firUir", within="airspaces")
    alternates: list[Alternate] = many("alternate", within="alternates")
    cruising_tables: list[CruisingTable] = many("cruisingTable", within="cruisingTables")
    preferred_routes: list[PreferredRoute] = many("preferredRoute", within="preferredRoutes")
    enroute_communications: list[EnrouteCommunication] = many("enrouteCommunication", within="enrouteCommunications")
    geographical_references: list[GeographicalReference] = many(
        "geographicalReference", within="geographicalReferences"
    )
    grid_moras: list[GridMora] = many("gridMora", within="gridMoras")
    supplemental_data: Fragments = ()
    holding_patterns: list[HoldingPattern] = many("holdingPattern", within="holdingPatterns")
    aero_telecom_networks: list[AeroTelecomNetwork] = many("aeroTelecomNetwork", within="aeroTelecomNetworks")
    air_refueling_routes: Fragments = ()
    unattached_markers: list[AirwaysMarker] = extensions(ADDS, "airwaysMarker")  # text names no airway for them
    communication_type_translations: list[CommunicationTypeTranslation] = extensions(
        ADDS, "communicationTypeTranslation"
    )
    text_file: TextFile | None = extension(NOTES, "file")
    source_notes: SourceNotes | None = extension(NOTES, "source")
    carried_lines: list[CarriedLine] = extensions(NOTES, "carried")
    _targets: dict[str, A424Base] | None = field(default=None, init=False, repr=False, compare=False)

    def airport(self, identifier: str) -> Airport:
        """The first airport with this identifier; raises KeyError if there is none."""
        return find(self.airports, identifier)

    def heliport(self, identifier: str) -> Heliport:
        """The first heliport with this identifier; raises KeyError if there is none."""
        return find(self.heliports, identifier)

    def resolve(self, reference: Reference | None) -> A424Base | None:
        """The object that a `..._ref` attribute names, or None if the publication lacks it.

        Ids are indexed on the first call, and again whenever one is not found.
        """
        if not isinstance(reference, str):
            return None
        if self._targets is None or getattr(self._targets.get(reference), "reference_id", None) != reference:
            self._targets = {target.reference_id: target for target, _ in targets(self)}
        return self._targets.get(reference)
