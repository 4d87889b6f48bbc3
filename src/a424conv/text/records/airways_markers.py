"""EM"""

from ..family import Family, columns

AIRWAYS_MARKERS = Family("unattached_markers", columns((1, 6)))
