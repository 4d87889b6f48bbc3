"""R, RH"""

from ..family import Family, columns

COMPANY_ROUTES = Family("company_routes", columns((1, 6)))
