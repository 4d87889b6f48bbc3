"""EV"""

from ..family import Family, columns

ENROUTE_COMMUNICATIONS = Family("enroute_communications", columns((1, 6)))
