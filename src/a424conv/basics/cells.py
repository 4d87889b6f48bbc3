"""Text in a CSV cell, which a spreadsheet must not run as a formula."""

import re

#: Text that already looks guarded is guarded again, so that `unguarded` gives any text back.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@\uff1d\uff0b\uff0d\uff20])")


def safe_cell(text: str) -> str:
    """`text`, after an apostrophe if it could pass for a formula. Numbers need no guard, and are not to get one."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    """The text of which `safe_cell` made this cell."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
