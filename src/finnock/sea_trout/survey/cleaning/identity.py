"""Which fish each row is, and its sex."""

from finnock.messages import quoted, some
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.tables.table import WHOLE_ROW
from finnock.tables.values.cells import is_missing

_SEXES = dict.fromkeys(("f", "female", "hen", "femelle", "♀"), "F") | dict.fromkeys(
    ("m", "male", "cock", "mâle", "♂"), "M"
)
_UNSEXED = {"u", "i", "x", "indeterminate", "immature", "not examined", "unsexed"}


def read_ids(rows: SurveyRows) -> None:
    """A fish with no id goes by its place."""
    ids, place = rows.table.frame["id"], rows.fish["file"] + ":" + rows.fish["row"].astype(str)
    rows.fish["id"] = ids.mask(ids == "", place)


def read_sexes(rows: SurveyRows) -> None:
    codes = rows.table.frame["sex"].str.casefold()
    odd = [c for c in codes.unique() if c not in _SEXES and c not in _UNSEXED and not is_missing(c)]
    rows.warn(
        codes.isin(odd), f"sex {some(map(quoted, odd), 4)} is not F or M, and counts as unsexed."
    )
    rows.fish["sex"] = codes.map(_SEXES).fillna("").astype(str)


def drop_misaligned(rows: SurveyRows) -> None:
    fault = rows.table.faults_in(WHOLE_ROW)
    rows.drop(fault != "", reasons.MISALIGNED, fault)


def warn_of_repeated_fish(rows: SurveyRows) -> None:
    """Two rows of one fish count as two fish, which the user has to know."""
    frame = rows.table.frame
    ids = frame["id"].where(rows.kept & ~frame["id"].map(is_missing))
    repeated = ids.notna() & ids.duplicated(keep=False)
    rows.warn(
        repeated,
        f"the id occurs more than once ({some(map(quoted, ids[repeated].unique()), 4)}). Each row "
        "counts as a fish: remove double entries, and all but the last capture of a fish.",
    )
    codes = frame["recapture"].str.casefold()
    rows.warn(
        rows.kept & ~codes.map(is_missing) & ~codes.isin(["0", "n", "no", "false", "f"]),
        "marked as recaptures. Each row counts as a fish: to count a fish once, keep only its "
        "last capture.",
    )
