"""The diff command."""

import json
import sys
from contextlib import suppress
from dataclasses import asdict
from typing import Annotated

import typer

from a424conv.basics.supplements import Supplement

from .arguments import AsJson, Jobs, source_file
from .messages import DATA_AT_FAULT, exit_status, say

_TOLD = "told from its content"


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A file, or - for standard input.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Another, of any format and supplement.")],
    old_supplement: Annotated[
        Supplement | None, typer.Option(help="The supplement of OLD.", show_default=_TOLD)
    ] = None,
    new_supplement: Annotated[
        Supplement | None, typer.Option(help="The supplement of NEW.", show_default=_TOLD)
    ] = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
) -> None:
    """Say what changed between two files. Exits with 1 if anything did."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.diff.command import diff as differences_of

    with exit_status():
        differences = differences_of(
            source_file(old),
            source_file(new),
            old_supplement=old_supplement,
            new_supplement=new_supplement,
            jobs=jobs or available_cores(),
        )
        # A reader that has seen enough, as `head` does, changes nothing about the answer.
        with suppress(BrokenPipeError):
            if as_json:
                lines = ",".join(f"\n{json.dumps(asdict(own))}" for own in differences)
                print(f'{{"differences": [{lines}\n]}}')
            else:
                for difference in differences:
                    say(str(difference), sys.stdout)
        if differences:
            raise typer.Exit(DATA_AT_FAULT)
