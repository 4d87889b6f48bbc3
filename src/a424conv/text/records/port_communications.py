"""PV, HV"""

from ..family import PortFamily

PORT_COMMUNICATIONS = PortFamily("communications")
