"""The units and ranges of the model's numbers."""

from decimal import Decimal
from typing import Annotated

from .declare import Quantity

METRES_PER_FOOT = Decimal("0.3048")

Feet = Annotated[int, Quantity("Feet", "feet")]
FeetOrFlightLevel = Annotated[int, Quantity("FeetOrFlightLevel", "feet, or a flight level")]
LengthInFeet = Annotated[int, Quantity("LengthInFeet", "feet", 0)]
Pounds = Annotated[int, Quantity("Pounds", "pounds", 0)]
Metres = Annotated[Decimal, Quantity("Metres", "metres")]
LengthInMetres = Annotated[Decimal, Quantity("LengthInMetres", "metres", 0)]
WholeMetres = Annotated[int, Quantity("WholeMetres", "metres", 0)]
NauticalMiles = Annotated[Decimal, Quantity("NauticalMiles", "nautical miles", 0)]
WholeNauticalMiles = Annotated[int, Quantity("WholeNauticalMiles", "nautical miles", 0)]
Knots = Annotated[int, Quantity("Knots", "knots", 0)]
Percent = Annotated[Decimal, Quantity("Percent", "percent")]
Degrees = Annotated[Decimal, Quantity("Degrees", "degrees", 0, 360)]
WholeDegrees = Annotated[int, Quantity("WholeDegrees", "degrees", 0, 360)]
Slope = Annotated[Decimal, Quantity("Slope", "degrees", -90, 90)]
Variation = Annotated[Decimal, Quantity("Variation", "degrees", 0, 180)]
LatitudeDegrees = Annotated[int, Quantity("LatitudeDegrees", "degrees", 0, 90)]
LongitudeDegrees = Annotated[int, Quantity("LongitudeDegrees", "degrees", 0, 180)]
Sixtieths = Annotated[int, Quantity("Sixtieths", "minutes or seconds", 0, 59)]
Hundredths = Annotated[int, Quantity("Hundredths", "hundredths of a second", 0, 99)]
