"""RA"""

from ..family import Family, columns

ALTERNATES = Family("alternates", columns((1, 6)))
