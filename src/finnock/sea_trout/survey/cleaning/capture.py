"""When and where each fish was caught."""

import re
from datetime import date

import numpy as np
import pandas as pd

from finnock.messages import Place, quoted, some
from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.ages.meanings import filled
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.sea_trout.survey.rivers import unknown_rivers
from finnock.tables.values.cells import is_missing, key
from finnock.tables.values.dates import FIRST_YEAR, LAST_YEAR, full_year, month_number

_MARINE = {"marine", "sea", "ocean", "coast", "coastal", "offshore", "marine zone"}
_FRESH = {"river", "freshwater", "fresh water", "fresh", "fw", "stream", "lake", "loch", "lough"}
# Headers that name rivers, as `key` writes them. "River age" and "River km" do not.
_RIVER_HEADER = re.compile(
    r"\w*(river|stream|watercourse|waterbody|watershed|catchment|rivi[eè]re|coursdeau|fluss"
    r"|vassdrag|elv)(s|name|code|id|system|oforigin|ofcapture)?"
)
# A month with less of a river's catch than this has strays, and no run.
_LEAST_SHARE_IN_A_RUN_MONTH = 0.02


def read_times(rows: SurveyRows) -> None:
    """Year and month. A year column comes first, as it may hold the season of a winter catch."""
    frame = rows.table.frame
    stated = frame["year"].replace({short: full_year(f"{short:02d}") for short in range(1, 100)})
    stated = stated.where(stated.between(FIRST_YEAR, LAST_YEAR) & (stated % 1 == 0))
    future = stated.fillna(frame["date_year"]) > date.today().year + 1
    rows.warn(future, "the year of capture is in the future. Check the dates.")
    month_numbers = {text: _month(text) for text in frame["month"].unique()}
    months = frame["month"].map(month_numbers).astype(float)
    unreadable = months.isna() & frame["date"].isna() & filled(frame["month"])
    rows.warn_of_cells(frame["month"][unreadable], _unknown_months)
    other_month = (frame["date"].dt.month - months).abs() > 0
    rows.warn(other_month, "date and month disagree; the date was used.")
    rows.fish["month"] = frame["date"].dt.month.fillna(months)
    rows.fish["year"] = stated.fillna(frame["date_year"])
    differing = stated.notna() & frame["date_year"].notna() & (stated != frame["date_year"])
    rows.fish["year_is_of_run"] = differing
    if rows.settings.run_start:
        before = _before_run_start(rows, rows.settings.run_start)
        rows.fish["year"] -= before & ~differing
        differing &= stated != frame["date_year"] - before
    rows.warn(differing, "date and year disagree; the year column was used.")


def _unknown_months(cells: pd.Series) -> str:
    return (
        f"month {some(map(quoted, cells.unique()), 4)} is not understood. The fish are kept "
        "without it; give its number under sea_trout.codes.month."
    )


def _before_run_start(rows: SurveyRows, start: str) -> pd.Series:
    """Which fish belong to the run that began the year before. With no day, the month decides."""
    month, day = map(int, start.split("-"))
    days = rows.table.frame["date"].dt.day.fillna(day)
    if (month, day) != (1, 1):
        rows.warn(
            rows.fish["month"].isna() & rows.fish["year"].notna(),
            "no month of capture, so sea_trout.run_start does not change their year.",
        )
    return 100 * rows.fish["month"] + days < 100 * month + day


def warn_of_runs_across_new_year(rows: SurveyRows) -> None:
    """A run crosses New Year if the longest spell without fish lies elsewhere in the year."""
    if rows.settings.run_start:
        return
    for river, fish in rows.fish[rows.kept].dropna(subset="month").groupby("river"):
        shares = fish["month"].astype(int).value_counts(normalize=True)
        run_months = np.sort(shares.index[shares >= _LEAST_SHARE_IN_A_RUN_MONTH])
        # Months since the run month before. The first gap is the one across New Year.
        gaps = np.diff(run_months, prepend=run_months[-1] - 12)
        start = run_months[gaps.argmax()]
        after_new_year = fish["month"] < start
        continues = fish["year"][after_new_year].isin(fish["year"][~after_new_year] + 1).any()
        pauses_within_year = gaps.argmax() > 0 and gaps.max() > 2
        if pauses_within_year and continues and not fish["year_is_of_run"].any():
            quiet = f"{start - gaps.max() // 2:02d}-01"
            rows.notes.warn(
                f"{river}: its catches run across New Year, so each run is split between two "
                "years. Give the day on which a run begins, as with "
                f'sea_trout.run_start: "{quiet}".',
                str(river),
            )


def _month(text: str) -> int | None:
    if len(text) <= 2 and text.isdecimal() and 1 <= int(text) <= 12:
        return int(text)
    return month_number(text)


def read_rivers(rows: SurveyRows) -> None:
    """One spelling for each river, whatever its letter case, with merged rivers as one."""
    written = rows.table.frame["river"]
    notes = rows.notes
    spellings: dict[str, list[str]] = {}
    commonest_first = written.value_counts(sort=False).sort_values(ascending=False, kind="stable")
    for name in commonest_first.index:
        spellings.setdefault(name.casefold(), []).append(name)
    codes = {folded: names[0] for folded, names in spellings.items()}
    for names in spellings.values():
        if len(names) > 1:
            notes.tell(f"{some(map(quoted, names))} are taken as one river, {quoted(names[0])}.")
    for merged, members in rows.settings.merge_rivers.items():
        codes |= {name.casefold(): merged for name in (merged, *members)}
        absent = unknown_rivers(members, spellings)
        if absent:
            notes.warn(
                f"sea_trout.merge_rivers names {some(absent)}, not found in the survey.",
                bears_on=[merged],
            )
    # NA and ND can be rivers' codes, but the other ways to write "no value" cannot.
    broken = written.map(is_missing) & ~written.str.fullmatch("[A-Za-z]{2,3}")
    rows.fish["river"] = written.str.casefold().map(codes).mask(broken, "").astype(str)


def warn_of_unread_rivers(rows: SurveyRows) -> None:
    """One river from the config would pool a file that has several."""
    for file in rows.table.files:
        is_from_config = any(match.column.name == "river" and match.made for match in file.matches)
        if not is_from_config or file.source.columns.get("river") == ():
            continue
        for header in file.ignored:
            if _RIVER_HEADER.fullmatch(key(header)) and header not in file.source.ignore:
                rows.notes.doubt(
                    f"its river is taken from the config, and {quoted(header)} was not read. If "
                    f"that names the rivers, write sea_trout.columns: {{river: {quoted(header)}}} "
                    f"in its place. If not, write sea_trout.ignore: [{quoted(header)}].",
                    places=[Place(file.name)],
                )


def drop_without_river_or_year(rows: SurveyRows) -> None:
    faults = rows.table.faults_in
    rows.drop(rows.fish["river"] == "", reasons.NO_RIVER)
    rows.drop(rows.fish["year"].isna(), reasons.NO_YEAR, faults("date") + faults("year"))


def drop_marine_catches(rows: SurveyRows) -> None:
    codes = rows.table.frame["habitat"].str.casefold()
    rivers = rows.fish["river"]
    rows.warn_of_cells(codes[filled(codes) & ~codes.isin(_MARINE | _FRESH)], _unknown_habitats)
    if absent := unknown_rivers(rows.settings.marine_zones, rivers.unique()):
        rows.notes.warn(f"sea_trout.marine_zones names {some(absent)}, not found in the survey.")
    zones = [zone.casefold() for zone in rows.settings.marine_zones]
    rows.fish["marine"] = codes.isin(_MARINE) | rivers.str.casefold().isin(zones)
    rows.drop(rows.fish["marine"], reasons.MARINE)


def _unknown_habitats(cells: pd.Series) -> str:
    return (
        f"habitat {some(map(quoted, cells.unique()), 4)} is neither river nor marine, and counts "
        "as river. Say which under sea_trout.codes.habitat."
    )


def assign_warnings_to_rivers(rows: SurveyRows) -> None:
    river_of_row = {}
    for file, fish in rows.fish[["file", "row", "river"]].groupby("file"):
        river_of_row[str(file)] = dict(
            zip(fish["row"].tolist(), fish["river"].tolist(), strict=True)
        )
    rows.notes.assign_rows(river_of_row)
