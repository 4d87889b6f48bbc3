"""TV"""

from ..family import Family, columns

COMMUNICATION_TYPES = Family("", columns((1, 6)))
