"""AS"""

from ..family import Family, columns

GRID_MORAS = Family("grid_moras", columns((1, 6)))
