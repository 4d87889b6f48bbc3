"""The info command."""


def info() -> None:
    raise NotImplementedError
