"""The diff command."""


def diff() -> None:
    raise NotImplementedError
