"""TC"""

from ..family import Family, columns

CRUISING_TABLES = Family("cruising_tables", columns((1, 6)))
