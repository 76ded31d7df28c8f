"""The headers under which gauges and loggers write a river's record."""

from dataclasses import replace

from finnock.grayling.settings import Record
from finnock.tables import Column, Schema
from finnock.tables.schema import CELSIUS, CUMECS, Absence

SERIES = ("temperature", "discharge")
WATER_TEMPERATURE = r"(water|wasser|eau\b).*temp|temp.*(water|wasser|eau\b)"
# USGS headers end in a parameter's code and a statistic's: 00001 is the day's highest value, 00002
# its lowest and 00003 its mean. Their qualifiers end in _cd.
_NOT_A_MEAN = (
    r"_0000[12]$",
    r"(?<![a-z\d])(?<!\d[ -])(min|max)(imum)?(?![a-z])",
    r"_cd$|flag|qualifier|alarm|std",
)
_NOT_WATER = (r"(?<![a-z])(air(?!e)|soil|dew|baro)|luft|ambient|atmos|batter|internal",)
_NOT_A_READING = (r"qual|code|grade|status",)


def _header_with(wanted: str, unwanted: tuple[str, ...]) -> str:
    return rf"^(?!.*(?:{'|'.join(unwanted)})).*(?:{wanted})"


AIR_HEADER = _header_with(
    r"(?<![a-z])t?air(?!e)|luft|ambient|(^|_)0002[01](_|$)",
    (*_NOT_A_MEAN, *_NOT_A_READING, r"press|druck|humid|feucht"),
)
AIR = Column("air_temperature", units=CELSIUS)
TEMPERATURE = Column(
    "temperature",
    synonyms=("water temperature", "water temp", "temp", "tw", "t"),
    units=CELSIUS,
    patterns=(
        (r"(^|_)00010_00003$", "c"),
        (r"(^|_)00011_00003$", "f"),
        (r"(^|_)00010(_\d{5})?$", "c"),
        (r"(^|_)00011(_\d{5})?$", "f"),
        (WATER_TEMPERATURE, ""),
        # Before those with a unit, so that the unit does not decide between two channels.
        (r"(?<![a-z])temp([eé]rature?)?(?![a-z])", ""),
        (r"temp.*([°º*]|deg\w*|,)\s*f(ahrenheit)?\b", "f"),
        (r"temp.*([°º*]|deg\w*|,)\s*c(elsius)?\b", "c"),
    ),
    never=(*_NOT_A_MEAN, *_NOT_WATER),
    absence=Absence("this file's days get their temperature from other files", listed=False),
    family=_header_with(WATER_TEMPERATURE, (*_NOT_A_MEAN, *_NOT_WATER, *_NOT_A_READING)),
)
DISCHARGE = Column(
    "discharge",
    synonyms=("flow", "mean discharge", "streamflow", "q", "débit", "abfluss"),
    units=CUMECS,
    patterns=((r"(^|_)00060_00003$", "cfs"), (r"(^|_)00060(_\d{5})?$", "cfs")),
    never=_NOT_A_MEAN,
    absence=Absence("this file's days get their discharge from other files", listed=False),
    family=_header_with("discharge|(?<![a-z])flow|débit|abfluss", (*_NOT_A_MEAN, *_NOT_A_READING)),
)
DATE = Column(
    "date",
    "date",
    synonyms=("datetime", "timestamp", "date time", "datum"),
    patterns=((r"^date[\W_]*time(?![a-z])", ""), (r"^(date|timestamp)\W+(gmt|utc)", "")),
    absence=Absence("the `time` column holds the dates"),
)
TIME = Column(
    "time",
    "text",
    synonyms=("heure", "zeit"),
    patterns=((r"^time\W+(gmt|utc)", ""),),
    absence=Absence(
        "a reading has only the time of day that its date gives",
        listed=False,
        cells=r"\d\d?[:h]\d\d.*",
    ),
)
_DATED = (("date",), ("time",))
RECORD = Schema(
    "record",
    (DATE, TIME, TEMPERATURE, DISCHARGE),
    section="grayling",
    split=True,
    one_of=(_DATED, (("temperature",), ("discharge",))),
)


def record_schema(settings: Record) -> Schema:
    """The air's temperature is read only to fill gaps, and may then have a file of its own."""
    if not settings.fill_from:
        return RECORD
    measured = tuple((name,) for name in (*SERIES, AIR.name))
    return replace(RECORD, columns=(*RECORD.columns, AIR), one_of=(_DATED, measured))
