"""PT"""

from ..family import PortFamily

GLS = PortFamily("gls")
