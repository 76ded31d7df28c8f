"""The headers under which gauges and loggers write a river's record."""

from finnock.tables import Column, Schema
from finnock.tables.schema import CELSIUS, CUMECS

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
)
DISCHARGE = Column(
    "discharge",
    synonyms=("flow", "mean discharge", "streamflow", "q", "débit", "abfluss"),
    units=CUMECS,
    patterns=((r"(^|_)00060_00003$", "cfs"), (r"(^|_)00060(_\d{5})?$", "cfs")),
    never=_NOT_A_MEAN,
)
RECORD = Schema(
    "record",
    (
        Column(
            "date",
            "date",
            synonyms=("datetime", "timestamp", "date time", "datum"),
            patterns=((r"^date[\W_]*time(?![a-z])", ""), (r"^(date|timestamp)\W+(gmt|utc)", "")),
        ),
        Column("time", "text", synonyms=("heure", "zeit"), patterns=((r"^time\W+(gmt|utc)", ""),)),
        Column("year", synonyms=("yr", "année")),
        Column("month", "text", synonyms=("mois",)),
        Column("day"),
        TEMPERATURE,
        DISCHARGE,
    ),
    section="grayling",
    split=True,
    one_of=(
        (("date",), ("year", "month", "day"), ("time",)),
        (("temperature",), ("discharge",)),
    ),
)
