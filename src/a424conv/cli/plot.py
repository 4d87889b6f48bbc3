"""The plot command."""


def plot() -> None:
    """Not built yet."""
    raise NotImplementedError
