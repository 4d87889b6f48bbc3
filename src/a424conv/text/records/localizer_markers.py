"""PM"""

from ..family import PortFamily

LOCALIZER_MARKERS = PortFamily("localizer_markers")
