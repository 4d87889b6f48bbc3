"""TG"""

from ..family import Family, columns

GEOGRAPHICAL_REFERENCES = Family("geographical_references", columns((1, 6)))
