"""Landing minima. The model cannot hold them on the wrong leg or without a height type; text can."""

from collections.abc import Iterator

from .findings import Finding, Lineage, Rule

#: The vocabulary has no category R (5.242). This name of a line stands for it.
_CATEGORY_R = "RNP"


def check(lineage: Lineage) -> Iterator[Finding]:
    minima = lineage[-1]
    landing = minima.landing_minima
    if minima.name == _CATEGORY_R and landing and landing.rnp is None and not minima.minima_na:
        yield Finding(Rule.MINIMA_RNP, "the line is of category R, but does not say for which RNP", lineage)
