"""The minima command."""


def minima() -> None:
    """Not built yet."""
    raise NotImplementedError
