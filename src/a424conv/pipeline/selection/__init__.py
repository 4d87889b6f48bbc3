"""Takes some of a source's features, with all that they refer to."""

from .excerpt import Excerpt, codes
from .units import Selection

__all__ = ["Excerpt", "Selection", "codes"]
