"""The extract command."""


def extract() -> None:
    raise NotImplementedError
