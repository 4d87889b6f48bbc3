"""ET"""

from ..family import Family, columns

PREFERRED_ROUTES = Family("preferred_routes", columns((1, 6)))
