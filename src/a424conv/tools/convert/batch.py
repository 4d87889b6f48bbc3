"""Converts many files side by side, each in a process of its own, so that no file can stop another."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, NamedTuple

from a424conv.diagnostics import DataError, Diagnostic, Problem, UsageError
from a424conv.pipeline.files import SAMPLE_SIZE, open_source, partial_path
from a424conv.pipeline.options import SUFFIXES, Options
from a424conv.pipeline.sources import is_arinc_424
from a424conv.pipeline.workers import Worker
from a424conv.xml.encoding import is_xml

from .single import convert_file


class Task(NamedTuple):
    source: Path
    target: Path


class Result(NamedTuple):
    task: Task
    is_written: bool
    diagnostics: list[Diagnostic]


def sources_in(paths: Iterable[Path]) -> list[Path]:
    """The files named, and those directly in the folders named, but for hidden ones."""
    found: list[Path] = []
    for path in paths:
        if not path.exists():
            raise UsageError(f"cannot read {path}: there is no such file")
        inside = (
            sorted(own for own in path.iterdir() if own.is_file() and own.name[0] != ".") if path.is_dir() else [path]
        )
        if not inside:
            raise UsageError(f"there is no file in {path}")
        found += inside
    return found


def _target_format(source: Path) -> str:
    try:
        with open_source(source, is_arinc_424) as stream:
            return "text" if is_xml(stream.read(SAMPLE_SIZE)) else "xml"
    except (DataError, UsageError):
        return "xml"  # the conversion will say what is wrong


def target_in(folder: Path, source: Path, to: str | None) -> Path:
    """The target for `source`: its name, less the suffixes of packing and format, with that of the new format."""
    name = source
    for suffixes in ((".gz", ".zip"), SUFFIXES):
        name = name.with_suffix("") if name.suffix.lower() in suffixes else name
    return folder / (name.name + (".xml" if (to or _target_format(source)) == "xml" else ".txt"))


def plan(sources: list[Path], folder: Path, to: str | None) -> list[Task]:
    """Raises UsageError if two sources would share a target, or a target is a source."""
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file, and several sources need a target folder")
    tasks = [Task(source, target_in(folder, source, to)) for source in sources]
    # Some file systems do not tell upper from lower case.
    read = {str(source.resolve()).casefold() for source in sources}
    written: dict[str, Path] = {}
    for source, target in tasks:
        key = str(target.resolve()).casefold()
        if key in read:
            raise UsageError(f"the target {target} of {source} is itself a source")
        if key in written:
            raise UsageError(f"{written[key]} and {source} would share the target {target}")
        written[key] = source
    return tasks


def _convert(task: Task, options: Options) -> Result:
    try:
        return Result(task, True, convert_file(task.source, task.target, options).diagnostics)
    except DataError as error:
        return Result(task, False, error.diagnostics)
    except UsageError as error:
        return Result(task, False, [Problem.UNREADABLE_SOURCE(str(error), file=str(task.source))])


def _answer(connection: Connection, task: Task, options: Options) -> None:
    connection.send(_convert(task, options))


def _stop(worker: Worker, task: Task) -> None:
    worker.stop()
    partial_path(task.target, worker.process.pid or 0).unlink(missing_ok=True)


def _as_they_end(tasks: list[Task], options: Options) -> Iterator[tuple[int, Result]]:
    waiting, running = list(enumerate(tasks))[::-1], dict[Any, tuple[int, Worker]]()
    try:
        while waiting or running:
            while waiting and len(running) < options.jobs:
                index, task = waiting.pop()
                worker = Worker(_answer, task, replace(options, jobs=1))
                running[worker.connection] = index, worker
            for ready in wait(list(running)):
                index, worker = running[ready]
                task = tasks[index]
                try:
                    result = worker.connection.recv()
                except (EOFError, OSError):
                    died = Problem.WORKER_DIED("the process that converted it was killed", file=str(task.source))
                    result = Result(task, False, [died])
                _stop(worker, task)
                del running[ready]
                yield index, result
    finally:
        for index, worker in running.values():
            _stop(worker, tasks[index])


def run(tasks: list[Task], options: Options) -> Iterator[Result]:
    """The result of each task, in their order."""
    if options.jobs == 1 or len(tasks) == 1:
        yield from (_convert(task, options) for task in tasks)
        return
    ended: dict[int, Result] = {}
    given = 0
    with closing(_as_they_end(tasks, options)) as results:  # type: ignore[type-var]
        for index, ended[index] in results:  # noqa: B007
            while given in ended:
                yield ended.pop(given)
                given += 1
