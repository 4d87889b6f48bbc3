"""Version 1 to 2: enroute."""

from a424conv.model import AeroPublication


def upgrade(publication: AeroPublication) -> None:
    """Change `publication` in place. It may hold only some of its document's features."""
