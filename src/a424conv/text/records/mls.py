"""PL"""

from ..family import PortFamily

MLS = PortFamily("mls")
