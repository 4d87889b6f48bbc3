"""ES"""

from ..family import Family, columns

SPECIAL_ACTIVITY_AREAS = Family("special_activity_areas", columns((1, 6)))
