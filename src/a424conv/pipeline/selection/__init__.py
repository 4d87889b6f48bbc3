"""Takes some of a source's features, with all that they refer to."""

from .excerpt import Excerpt
from .request import Centre, Selection

__all__ = ["Centre", "Excerpt", "Selection"]
