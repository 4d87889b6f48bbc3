"""What there is to say of a table of minima, and where in it."""

from dataclasses import dataclass, replace

from a424conv.diagnostics import Diagnostic, Kind, Severity


class TableProblem(Kind):
    """What `minima` and `--minima-from` can report."""

    UNREADABLE_TABLE = Severity.ERROR, "The file is no table of minima"
    UNREADABLE_CELL = Severity.ERROR, "Cells of the table cannot be read"
    CONFLICTING_MINIMA = Severity.ERROR, "Two rows give different values for one minimum"

    UNKNOWN_COLUMN = Severity.WARNING, "Columns that say nothing which ARINC 424 holds are not read"
    ROW_SKIPPED = Severity.WARNING, "Rows and sheets that are no part of a table of minima are not read"
    ROWS_APART = Severity.WARNING, "The altitudes and the heights of a line have different conditions"
    UNMATCHED_MINIMA = Severity.WARNING, "Minima that match no approach are not used"
    AMBIGUOUS_MINIMA = Severity.WARNING, "Minima that match several approaches are not used"
    MINIMA_REFERENCE = Severity.WARNING, "Minima name a port, fix or runway that is not found"
    NO_MINIMA = Severity.WARNING, "The file has no minima"
    NOT_IN_TABLE = Severity.WARNING, "Minima hold something for which the table has no cell"


class _InTable(Diagnostic):
    """Its `line` is a row's number, which its `path` already says in a spreadsheet's words."""

    __slots__ = ()

    def __str__(self) -> str:
        return Diagnostic.__str__(replace(self, line=None))


@dataclass(frozen=True, slots=True)
class RowPlace:
    """A row as a spreadsheet numbers it. The sheet is named only in a workbook that has several."""

    number: int
    sheet: str | None = None

    def __str__(self) -> str:
        return f"sheet {self.sheet!r}, row {self.number}" if self.sheet else f"row {self.number}"

    def says(self, problem: TableProblem, message: str, column: str | None = None) -> Diagnostic:
        path = f"{self}, column {column}" if column else str(self)
        return _InTable(severity=problem.severity, code=problem.code, message=message, line=self.number, path=path)
