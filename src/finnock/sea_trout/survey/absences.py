"""What stands in for each column that a survey lacks, and which cells could be that column."""

from finnock.tables.schema import Absence

_YEARS = r"\d(\.0+)? ?(sw|sm|im)?\+?"
_AGE = r"1?\d(\.0+)?\+?"
_READING = r"[\dx?r]([.,:/+-]\d.*|\+)"
_SIZE = r"\d{2,5}([.,]\d+)?|\d[.,]\d+"
_SALMONIDS = (
    r".*(trout|trutta|salmo|oncorh|char|steelhead|chinook|coho|sockeye|chum|pink|truite|saumon"
    r"|ørret|laks|öring|lax|lohi|taimen|forelle|lachs).*|st|bt|sal|trt|trm|sat|sth"
)
_PLACES = r".*(marine|sea|ocean|coast|offshore|estuar|river|fresh|stream|lake|loch|lough).*"
_STAGES = r".*(smolt|parr|fry|juv|tacon|alevin|yoy|adult|kelt|grilse|spawner).*"
_YES_OR_NO = r"[01yntf]|yes|no|true|false|recap.*"
_BOOKKEEPING = r"week|strat|colou?r|clip|(?<![a-z])(tag|card|dead)(?![a-z])"
_AGES = r"(?<![a-z])age(?![a-z])|^spawn$"
_READINGS = ("age_formula", "sea_formula")


def _aside(text: str, cells: str = "", unless: tuple[str, ...] = ()) -> Absence:
    """One that the answer does not rest on."""
    return Absence(text, listed=False, unless=unless, cells=cells, not_under=_BOOKKEEPING)


ABSENCES = {
    # A column of noughts and ones is a flag, and no count.
    "count": Absence(
        "no row stands for several fish",
        cells=r"([2-9]|[1-9]\d{1,3})(\.0+)?",
        not_under=f"{_BOOKKEEPING}|{_AGES}",
    ),
    "spawning_marks": Absence(
        "fish are first spawners, unless their ages show otherwise",
        unless=(*_READINGS, "first_spawning_age"),
        cells=_YEARS,
        not_under=_BOOKKEEPING,
    ),
    "species": Absence("all fish are of one species", cells=_SALMONIDS, not_under=_BOOKKEEPING),
    "habitat": Absence("the fish were caught in their own river", cells=_PLACES),
    "sea_formula": _aside(
        "years at sea come from counts", r"\d?\+?\d?(sm?|im)[\dsmi+]*", ("age_formula",)
    ),
    "age_formula": _aside("ages come from the counts of years", rf"{_READING}|\d\d"),
    "smolt_age": _aside("smolt ages come from the reading, or are 0", _YEARS, ("age_formula",)),
    "sea_winters": _aside("sea winters come from the other ages", _YEARS, _READINGS),
    "sea_age": _aside("sea ages come from the other ages", _YEARS, ("age_formula",)),
    "total_age": _aside("no total age checks the other ages", _AGE, _READINGS),
    "first_spawning_age": _aside(
        "earlier spawnings come from the marks", _AGE, (*_READINGS, "spawning_marks")
    ),
    "indeterminate_marks": _aside("no winter mark is indeterminate", _YEARS, _READINGS),
    "age_reliable": _aside("every reading is used"),
    "sex": _aside("all fish count as females", r"[fmuw12♀♂]|fem.*|m[aâ]le|hen|cock|h[aou]nn?[ae]?"),
    "life_stage": _aside("only the reading tells a juvenile", _STAGES),
    "recapture": _aside("no fish is known to be a recapture", _YES_OR_NO),
    "date": _aside("the time of capture comes from year and month"),
    "year": _aside("a fish belongs to the run of its date", r"(19|20)\d\d(\.0|[/-]\d{2,4})?"),
    "month": _aside(
        "the season of capture is not known",
        r"0?[1-9]|1[0-2]|(jan|f[eé][bv]|ma[riy]|a[pv]r|ju[nli]|aug|aoû|sep|o[ck]t|nov|d[eé][cz]).*",
        ("date",),
    ),
    "length": _aside("only fish with a thawed length can be modelled", _SIZE),
    "weight": _aside("no length is checked against a weight", _SIZE),
    "thawed_length": _aside("fish without a fresh length are left out", _SIZE),
    "thawed_weight": _aside("only fresh weights are used", _SIZE),
    "id": _aside("a fish that is entered twice is not noticed"),
    "scale_edge": _aside(
        "readings include the scale's edge", r".*(band|mark|annul|winter|check|open|closed|plus).*"
    ),
    "second_reading": _aside("readers are not compared", _READING, ("reader",)),
    "reader": Absence(
        "a fish's further rows are not compared as second readings",
        listed=False,
        unless=("second_reading",),
        only_with=("id",),
        cells=r"(?!(yes|no|[ynfmu])$)[a-z]{1,3}|reader.*",  # initials
        not_under=f"{_BOOKKEEPING}|site|gear|method|code",
    ),
    "scale_radius": _aside("earlier lengths are not back-calculated", _SIZE),
}


def annulus_absence(number: int) -> Absence:
    """Of a series, only the next one can be missed."""
    before = f"annulus_{number - 1}" if number > 1 else "scale_radius"
    return Absence(f"no length is back-calculated at age {number}", False, only_with=(before,))
