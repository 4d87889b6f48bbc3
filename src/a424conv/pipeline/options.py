"""The options of a conversion, checked."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from a424conv.basics.supplements import Supplement
from a424conv.changes.end_point_formats import check_format
from a424conv.diagnostics import UsageError

if TYPE_CHECKING:
    from a424conv.model import AeroPublication

    from .files import File

Format = Literal["xml", "text"]
SUFFIXES: dict[str, Format] = {".xml": "xml", ".txt": "text", ".dat": "text", ".pc": "text"}


def supplement_named(name: str | int | None) -> Supplement | None:
    try:
        return None if name is None else Supplement(str(name))
    except ValueError:
        raise UsageError(f"{name!r} is no supplement; choose from {', '.join(Supplement)}") from None


def format_by_suffix(path: Path | None) -> Format | None:
    return SUFFIXES.get(Path(path.name.lower().removesuffix(".gz")).suffix) if path else None


@dataclass(frozen=True, kw_only=True)
class Options:
    """As `a424conv.convert` describes them."""

    to: str | None = None
    supplement: str | int | None = None
    from_supplement: str | int | None = None
    strict: bool = False
    schema: str | os.PathLike[str] | None = None
    validate: bool = True
    indent: bool = False
    minima: bool = True
    fep_format: int | None = None
    jobs: int = 1
    ignore: tuple[str, ...] = ()
    minima_from: "File | AeroPublication | None" = None
    base: "File | None" = None
    airports: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        supplement_named(self.supplement)
        supplement_named(self.from_supplement)
        if self.to not in (None, *SUFFIXES.values()):
            raise UsageError(f"{self.to!r} is no format; choose xml or text")
        if self.fep_format is not None:
            check_format(self.fep_format)
        if not isinstance(self.jobs, int) or self.jobs < 1:
            raise UsageError(f"jobs must be 1 or more, not {self.jobs!r}")
        if self.schema is not None and not self.validate:
            raise UsageError("a schema is of no use without validation")
