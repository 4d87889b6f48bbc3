"""The arguments and options that several commands take."""

import sys
from pathlib import Path
from typing import IO, Annotated

import typer

from a424conv.basics.supplements import Supplement

STANDARD_STREAM = "-"

FromSupplement = Annotated[
    Supplement | None, typer.Option(help="The supplement of a text source.", show_default="told from its content")
]
Schema = Annotated[Path | None, typer.Option(metavar="XSD", help="Validate against this schema, not ours.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, help="How many processes to use.", show_default="all cores")
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print errors only.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def source_file(name: str) -> Path | IO[bytes]:
    return sys.stdin.buffer if name == STANDARD_STREAM else Path(name)


def target_file(name: str) -> Path | IO[bytes]:
    return sys.stdout.buffer if name == STANDARD_STREAM else Path(name)
