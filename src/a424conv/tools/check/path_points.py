"""Path points: the FAS data CRC, and the alert limits of GBAS."""

from collections.abc import Iterator

from a424conv import model as m
from a424conv.changes import fas_block

from .findings import Finding, Lineage, Rule

_Guidance = m.FinalGuidanceSystem
#: 5.342: the lateral and vertical alert limits that are not official, in metres.
_CAT_I, _CAT_II_OR_III = (40, 10), (10, 10)
_LIMITS_FOR = {
    **dict.fromkeys((_Guidance.CAT_I, _Guidance.SA_CAT_I), _CAT_I),
    **dict.fromkeys((_Guidance.CAT_II, _Guidance.SA_CAT_II, _Guidance.CAT_III), _CAT_II_OR_III),
    **dict.fromkeys((_Guidance.CAT_IIIA, _Guidance.CAT_IIIB, _Guidance.CAT_IIIC), _CAT_II_OR_III),
}


def check_crc(lineage: Lineage) -> Iterator[Finding]:
    port, _, point = lineage[-3:]
    stated = point.fas_data_crc_remainder
    try:
        computed = fas_block.crc(fas_block.block(point, port.identifier))
        if computed == stated.upper():
            return
        message = f"its CRC is {stated or 'blank'}, but its values give {computed}"
    except fas_block.Unpackable as fault:
        message = f"{fault}, so the CRC does not vouch for it"
    kind = "a heliport" if isinstance(port, m.Heliport) else fas_block.unconfirmed(point)
    if kind:
        yield Finding(Rule.FAS_CRC_NOT_CONFIRMED, f"{message}; the computation is unconfirmed for {kind}", lineage)
    else:
        yield Finding(Rule.FAS_CRC, message, lineage)


def check_alert_limits(lineage: Lineage) -> Iterator[Finding]:
    approach, point = lineage[-2:]
    source, limits = point.alert_limit_source, (point.lateral_alert_limit, point.vertical_alert_limit)
    if source is None:
        return
    if limits == (None, None):
        yield Finding(Rule.ALERT_LIMITS, "the alert limits have a source, but are blank", lineage)
        return
    if source == m.AlertLimitSource.OFFICIAL:
        return
    if source == m.AlertLimitSource.DEFAULT:
        allowed, meaning = {_CAT_I}, "the default (source N) is"
    else:
        systems = (minima.landing_minima.final_guidance_system for minima in approach.minima if minima.landing_minima)
        allowed = {_LIMITS_FOR[system] for system in systems if system in _LIMITS_FOR} or {_CAT_I, _CAT_II_OR_III}
        meaning = "its minima (source M) give"
    if limits not in allowed:
        expected = " or ".join(map(_in_words, sorted(allowed, reverse=True)))
        yield Finding(Rule.ALERT_LIMITS, f"LAL/VAL is {_in_words(limits)}, but {meaning} {expected}", lineage)


def _in_words(limits: tuple[object, object]) -> str:
    return "/".join("blank" if limit is None else f"{limit} m" for limit in limits)
