"""File record numbers (5.31)."""

FIRST_NUMBER = "00001"


def next_number(number: str) -> str:
    """The number of the next record. It starts again at 00000; blanks and letters stay as they are."""
    return f"{(int(number) + 1) % 100_000:05}" if number.isascii() and number.isdigit() else number
