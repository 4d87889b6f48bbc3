"""The rules of `check`, and what a rule says before its place in the file is known."""

from typing import Any, NamedTuple

from a424conv.diagnostics import Diagnostic, Kind, Severity

#: An element after its ancestors, outermost first.
Lineage = tuple[Any, ...]


class Rule(Kind):
    """What `check` can find, beside what reading reports. A finding may name a closer clause than its rule."""

    def __init__(self, severity: Severity, summary: str, clause: str) -> None:
        super().__init__(severity, summary)
        self.clause = clause

    def __call__(self, message: str, **place: Any) -> Diagnostic:
        return super().__call__(message, **{**place, "clause": place.get("clause") or self.clause})

    INVALID_VALUE = Severity.ERROR, "Values are outside the ranges and codes of their fields", "chapter 5"
    CONTINUATION_NUMBER = Severity.ERROR, "Continuation record numbers are out of step", "5.16"
    MISSING_CONTINUATION = Severity.WARNING, "Records announce a continuation that is not in the file", "5.16"
    DUPLICATE_KEY = Severity.ERROR, "Different records have the same key", "3.1"
    SORT_ORDER = Severity.WARNING, "Records sort before the one that they follow", "3.1"
    HEADER_COUNT = Severity.ERROR, "The header's record count is not the file's", "6.2.1"
    HEADER_CRC_CONFIRMED = Severity.INFO, "The header's CRC is that of the file", "6.2.1"
    HEADER_CRC_NOT_CONFIRMED = Severity.INFO, "The header's CRC could not be reproduced", "6.2.1"
    UNREAD_TEXT = Severity.WARNING, "Source notes hold text that no element accounts for", "chapter 4"

    MISSING_RECORD = Severity.WARNING, "Records are named that are not in the file", "5.5"

    FAS_CRC = Severity.ERROR, "Path points do not match their FAS data CRC", "5.229"
    FAS_CRC_NOT_CONFIRMED = Severity.WARNING, "Path points of an unconfirmed kind do not match their CRC", "5.229"
    ALERT_LIMITS = Severity.ERROR, "GBAS alert limits contradict their source code", "5.342"

    FIRST_LEG = Severity.WARNING, "Routes begin with a leg type that may not begin them", "attachment 5, 1.2"
    LAST_LEG = Severity.WARNING, "Routes end with a leg type that may not end them", "attachment 5, 1.2"
    LEG_UNDEFINED = Severity.ERROR, "Legs lack a field that defines their path", "attachment 5, 1.5"
    LEG_INCOMPLETE = Severity.WARNING, "Legs lack another field that their type requires", "attachment 5, 1.5"
    FINAL_APPROACH_FIX = Severity.ERROR, "Final approaches do not have exactly one FAF", "attachment 5, 6.2.5.3"
    MISSED_APPROACH_POINT = Severity.ERROR, "Final approaches do not have exactly one MAP", "attachment 5, 6.2.5.4"

    MINIMA_LEG = Severity.ERROR, "Minima are not on the first leg of a final approach", "4.1.9.4"
    MINIMA_HEIGHT_TYPE = Severity.ERROR, "Minima have heights without a type, or a type without heights", "5.171"
    MINIMA_RNP = Severity.ERROR, "Minima of category R have no RNP", "5.242"


class Finding(NamedTuple):
    """What a rule says of the last element of `lineage`."""

    rule: Rule
    message: str
    lineage: Lineage
    clause: str | None = None
