"""Which fish each row is, and its sex."""

from finnock.messages import InputError, quoted, some
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.study.limits import MAX_ROWS
from finnock.tables.table import WHOLE_ROW
from finnock.tables.values.cells import is_missing

_FEMALE = ("f", "female", "fem", "hen", "femelle", "hembra", "weiblich", "w", "hunn", "hona", "♀")
_MALE = ("m", "male", "cock", "mâle", "macho", "männlich", "hann", "hane", "♂")
_SEXES = dict.fromkeys(_FEMALE, "F") | dict.fromkeys(_MALE, "M")
_UNSEXED = {"u", "i", "x", "indeterminate", "immature", "not examined", "unsexed"}


def read_ids(rows: SurveyRows) -> None:
    """A fish with no id goes by its place."""
    ids, place = rows.table.frame["id"], rows.fish["file"] + ":" + rows.fish["row"].astype(str)
    rows.fish["id"] = ids.mask(ids == "", place)


def read_sexes(rows: SurveyRows) -> None:
    codes = rows.table.frame["sex"].str.casefold()
    odd = [c for c in codes.unique() if c not in _SEXES and c not in _UNSEXED and not is_missing(c)]
    written = rows.table.frame["sex"][codes.isin(odd)].unique()
    rows.warn(
        codes.isin(odd),
        f"sex {some(map(quoted, written), 4)} is not F or M, and counts as unsexed. Say what each "
        f"means, as with sea_trout.codes: {{sex: {{{some(map(quoted, written[:1]))}: F}}}}.",
    )
    rows.fish["sex"] = codes.map(_SEXES).fillna("").astype(str)


def drop_misaligned(rows: SurveyRows) -> None:
    fault = rows.table.faults_in(WHOLE_ROW)
    rows.drop(fault != "", reasons.MISALIGNED, fault)


def read_counts(rows: SurveyRows) -> None:
    """A row may stand for several alike fish."""
    table, counts = rows.table, rows.table.frame["count"].copy()
    for file in (file for file in table.files if "count" in file.columns):
        own = counts[table.frame["file"] == file.name].dropna()
        off = "If it means something else, set sea_trout.columns: {count: []}."
        if len(own) >= 10 and (own.diff() == 1).mean() >= 0.8:
            counts[own.index] = 1
            rows.notes.warn(
                f"{file.name}: {file.columns['count']} only numbers the rows, so each is one fish."
            )
        elif (own != 1).any():
            say = rows.notes.tell if "count" in file.source.columns else rows.notes.warn
            say(
                f"{file.name}: {file.columns['count']} is read as the number of fish in each row, "
                f"so {len(own):,} rows stand for {own.sum():,.0f} fish. An empty cell is one. {off}"
            )
    fault = table.faults_in("count")
    rows.drop(counts == 0, reasons.NOT_DATA, "its count is 0")
    odd = (fault != "") | (counts < 0) | (counts % 1 > 0)
    rows.drop(odd, reasons.BAD_COUNT, fault.mask(fault == "", counts.map("{:g}".format)))
    counts = counts.fillna(1).where(rows.kept, 0)
    if counts.sum() > MAX_ROWS:
        raise InputError(
            f"{table.places(counts == counts.max())}: the counts add up to more than {MAX_ROWS:,} "
            "fish, the limit. Correct them, or set sea_trout.columns: {count: []}."
        )
    rows.fish["count"] = counts.astype(int)


def warn_of_several_species(rows: SurveyRows) -> None:
    written = rows.table.frame["species"][rows.kept]
    written = written[~written.map(is_missing).astype(bool)]
    spellings = written.groupby(written.str.casefold()).transform("first").value_counts()
    if len(spellings) > 1:
        rows.notes.warn(
            "The survey has several species, which are modelled as one: "
            f"{some(f'{name} ({n:,})' for name, n in spellings.items())}. Pick yours, as with "
            f"sea_trout.where: {{species: {quoted(spellings.index[0])}}}."
        )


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
