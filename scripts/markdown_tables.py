"""Tables in Markdown."""

from collections.abc import Iterable, Sequence


def table(heads: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    every = (heads, ["---"] * len(heads), *lines)
    return "\n".join("|" + "".join(f" {cell} |" if cell else " |" for cell in line) for line in every)
