"""File record numbers (5.31)."""

from collections.abc import Iterator
from itertools import count, repeat
from operator import mod

FIRST_NUMBER = "00001"


def numbers_from(first: str) -> Iterator[str]:
    """The numbers of successive records. They start again at 00000; blanks and letters stay as they are."""
    if first.isascii() and first.isdigit():
        return map("%05d".__mod__, map(mod, count(int(first)), repeat(100_000)))
    return repeat(first)


def next_number(number: str) -> str:
    numbers = numbers_from(number)
    next(numbers)
    return next(numbers)
