"""PR"""

from ..family import PortFamily

FLIGHT_PLANNING = PortFamily("flight_planning")
