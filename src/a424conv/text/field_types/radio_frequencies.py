"""The frequencies of navaids (5.34), and of communications (5.103), whose digits mean nothing without their units."""

from decimal import Decimal
from typing import Any

from a424conv import model as m
from a424conv.model.declare import constructor
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import HUNDREDTHS, THOUSANDTHS, FieldType, Partly, code, digits
from a424conv.text.tables.layout import Field, joined

_Units = m.FrequencyUnits
FREQUENCY_UNITS = code(
    _Units,
    "L=LowFreq M=MediumFreq H=HighFreq K=Vhf100kHzSpacing F=Vhf50kHzSpacing T=Vhf25kHzSpacing V=VhfNonStandard "
    "U=Uhf C=Vhf8_33Spacing D=DigitalService",
)
_SPACINGS = {100: _Units.VHF100_KHZ_SPACING, 50: _Units.VHF50_KHZ_SPACING, 25: _Units.VHF25_KHZ_SPACING}
#: In kilohertz, where each band ends.
_BAND_ENDS = {300: _Units.LOW_FREQ, 2_800: _Units.MEDIUM_FREQ, 30_000: _Units.HIGH_FREQ}
_WIDTH = 7
_frequency = constructor(m.Frequency, "freq_unit_of_measure", "frequency_value")
_KILOHERTZ = {m.FreqUnitOfMeasure.KILO_HERTZ: 1, m.FreqUnitOfMeasure.MEGA_HERTZ: 1000}


class Frequency(FieldType):
    """A frequency in `unit`, whatever unit the model has it in (5.34)."""

    def __init__(self, unit: m.FreqUnitOfMeasure, number: FieldType) -> None:
        self.unit, self.number = unit, number

    def decode(self, text: str, codec: Codec) -> m.Frequency:
        return _frequency(self.unit, self.number.decode(text, codec))

    def encode(self, value: m.Frequency, width: int, codec: Codec) -> str:
        kilohertz = Decimal(value.frequency_value) * _KILOHERTZ[value.freq_unit_of_measure]
        return self.number.encode(kilohertz / _KILOHERTZ[self.unit], width, codec)


class _Megahertz(Frequency):
    """Some suppliers write `other` decimals. Such a number is in `others`, which no frequency of the band reaches."""

    def __init__(self, usual: FieldType, other: FieldType, others: range) -> None:
        super().__init__(m.FreqUnitOfMeasure.MEGA_HERTZ, usual)
        self.other, self.others = Frequency(self.unit, other), others

    def decode(self, text: str, codec: Codec) -> m.Frequency:
        return self.other.decode(text, codec) if digits(text) in self.others else super().decode(text, codec)

    def encode(self, value: m.Frequency, width: int, codec: Codec) -> str:
        text = super().encode(value, width, codec)
        if digits(text) in self.others:
            raise ValueError("it is outside its band")
        return text


class _NoFrequency(FieldType):
    def decode(self, text: str, codec: Codec) -> None:
        raise ValueError("its units name no band")

    def encode(self, value: m.Frequency, width: int, codec: Codec) -> str:
        return ""


_KHZ = Frequency(m.FreqUnitOfMeasure.KILO_HERTZ, HUNDREDTHS)
_VHF = _Megahertz(THOUSANDTHS, HUNDREDTHS, range(3_000, 20_001))
_BANDS: dict[_Units | None, FieldType] = {
    **{units: _KHZ if units in _BAND_ENDS.values() else _VHF for units in _Units},
    _Units.UHF: _Megahertz(HUNDREDTHS, THOUSANDTHS, range(200_000, 10**_WIDTH)),
    _Units.DIGITAL_SERVICE: _NoFrequency(),
    None: _NoFrequency(),
}
#: A service that transmits on an NDB listens on VHF (5.104, note 1).
_BEACONS = (_Units.LOW_FREQ, _Units.MEDIUM_FREQ)


def _kilohertz(frequency: m.Frequency) -> Decimal:
    return Decimal(frequency.frequency_value) * (1 if frequency.freq_unit_of_measure == _KHZ.unit else 1000)


def _spacing(frequency: m.Frequency | None) -> _Units:
    """The widest spacing that tells a VHF frequency from its neighbours in the aeronautical band."""
    kilohertz = _kilohertz(frequency) if frequency else 0
    fitting = (units for step, units in _SPACINGS.items() if 118_000 <= kilohertz <= 137_000 and not kilohertz % step)
    return next(fitting, _Units.VHF_NON_STANDARD)


def _units_for(frequency: m.Frequency | None) -> _Units | None:
    """The units of a frequency for which none are stated."""
    if frequency is None:
        return None
    kilohertz = _kilohertz(frequency)
    higher = _Units.UHF if kilohertz > 200_000 else _spacing(frequency)
    return next((units for end, units in _BAND_ENDS.items() if kilohertz < end), higher)


def is_duplex(communication: m.Communication) -> bool:
    """Whether a service transmits on one frequency and receives on another."""
    transmit, receive = communication.transmit_frequency, communication.receive_frequency
    return transmit is not None and receive is not None and _kilohertz(transmit) != _kilohertz(receive)


#: Transmit, receive and their units.
_Frequencies = tuple[m.Frequency | None, m.Frequency | None, _Units | None]


def _read(band: FieldType, text: str, codec: Codec, faults: list[str]) -> Any:
    try:
        return band.read(text, codec)
    except ValueError as fault:
        faults.append(str(fault))
        return None


def _bands(units: _Units | None) -> tuple[FieldType, FieldType]:
    return _BANDS[units], _VHF if units in _BEACONS else _BANDS[units]


class _TwoFrequencies(FieldType):
    """A transmit frequency, a receive frequency and their units."""

    def decode(self, text: str, codec: Codec) -> _Frequencies:
        faults: list[str] = []
        units = _read(FREQUENCY_UNITS, text[-1], codec, faults)
        first, second = _bands(units)
        frequencies = _read(first, text[:_WIDTH], codec, faults), _read(second, text[_WIDTH:-1], codec, faults), units
        if faults:
            raise Partly(frequencies, faults[0])
        return frequencies

    def encode(self, value: _Frequencies, width: int, codec: Codec) -> str:
        transmit, receive, units = value
        units = units or _units_for(transmit or receive)
        first, second = _bands(units)
        return (
            first.write(transmit, _WIDTH, codec)
            + second.write(receive, _WIDTH, codec)
            + FREQUENCY_UNITS.write(units, 1, codec)
        )


class _OneFrequency(FieldType):
    """Supplement 18: a frequency, whether it is only guarded or only transmitted on (5.182), and its units.

    V stands for any VHF there, so the spacing is that which the frequency needs. The later codes are read too.
    """

    def decode(self, text: str, codec: Codec) -> _Frequencies:
        faults: list[str] = []
        use, units = text[-2].upper(), _read(FREQUENCY_UNITS, text[-1], codec, faults)
        if use not in " GT":
            raise Partly((None, None, units), "expected G, T or a blank after the frequency")
        frequency = _read(_BANDS[units], text[:_WIDTH], codec, faults)
        units = _spacing(frequency) if units == _Units.VHF_NON_STANDARD else units
        frequencies = None if use == "G" else frequency, None if use == "T" else frequency, units
        if faults:
            raise Partly(frequencies, faults[0])
        return frequencies

    def encode(self, value: tuple[*_Frequencies, str | None], width: int, codec: Codec) -> str:
        transmit, receive, units, half = value
        use = half or ("T" if transmit and not receive else "G" if receive and not transmit else " ")
        frequency = receive if use == "G" else transmit
        if units is None or (
            use == "G" and units in _BEACONS and frequency and _kilohertz(frequency) >= max(_BAND_ENDS)
        ):
            units = _units_for(frequency)
        letter = "V" if units in _SPACINGS.values() else FREQUENCY_UNITS.write(units, 1, codec)
        return _BANDS[units].write(frequency, _WIDTH, codec) + use + letter


_TARGETS = "transmit_frequency receive_frequency frequency_units"
FREQUENCIES = joined(
    _TwoFrequencies(),
    _TARGETS,
    (26, 32, "Transmit Frequency", "5.103"),
    (33, 39, "Receive Frequency", "5.103"),
    (40, 40, "Frequency Units", "5.104"),
)


def frequency_18(first: int, half: str) -> Field:
    """The attribute `half` is T or G on the two records of a duplex service."""
    return joined(
        _OneFrequency(),
        _TARGETS,
        (first, first + 6, "Communications Frequency", "5.103"),
        (first + 7, first + 7, "Guard/Transmit", "5.182"),
        (first + 8, first + 8, "Frequency Units", "5.104"),
        given=(half,),
    )
