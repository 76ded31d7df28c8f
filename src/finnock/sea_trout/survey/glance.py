"""A few lines on a cleaned survey, in which its owner can see a misreading at once."""

import pandas as pd

from finnock.messages import counted, quoted, some
from finnock.sea_trout.survey.cleaning.steps import CleanSurvey
from finnock.tables import Table

_MOST_RIVERS = 30
_MOST_YEARS = 12
_MOST_READINGS = 5


def _by_river(survey: CleanSurvey) -> list[str]:
    lost = survey.exclusions["river"].value_counts()
    lines = []
    for river, fish in survey.fish.groupby("river"):
        rows = len(fish.drop_duplicates(["file", "row"])) + lost.get(river, 0)
        years = (f"{year}: {n:,}" for year, n in fish["year"].value_counts().sort_index().items())
        lines.append(
            f"  {river}: {len(fish):,} of {counted(rows, 'row')} ({some(years, _MOST_YEARS)})"
        )
    if len(lines) > _MOST_RIVERS:
        return [*lines[:_MOST_RIVERS], f"  and {len(lines) - _MOST_RIVERS} more rivers"]
    return lines


def _sexes(fish: pd.DataFrame) -> str:
    shares = fish["sex"].value_counts(normalize=True)
    if not {"F", "M"} & set(shares.index):
        return "not recorded"
    names = {"F": "female", "M": "male", "": "unsexed"}
    return ", ".join(f"{shares.get(code, 0):.0%} {name}" for code, name in names.items())


def at_a_glance(table: Table, survey: CleanSurvey) -> str:
    fish = survey.fish
    if fish.empty:
        return f"No lengths. {counted(len(survey.second_readings), 'scale')} read twice."
    readings = [
        f"  {row.written} ({row.n:,} fish): {row.meaning}"
        for row in survey.readings.head(_MOST_READINGS).itertuples()
    ]
    unused = dict.fromkeys(header for file in table.files for header in file.ignored)
    rows_read = len(table.frame) + len(table.set_aside)
    shortest, median, longest = fish["length"].quantile([0, 0.5, 1])
    marked = fish["spawning_marks"][fish["marks_recorded"]] > 0
    spawned_before = f"{marked.mean():.0%}" if len(marked) else "not recorded"
    return "\n".join(
        [
            f"{len(fish):,} fish kept of {counted(rows_read, 'row')} read:",
            *_by_river(survey),
            "The commonest readings, and what each was taken to mean:",
            *readings,
            f"Spawned before: {spawned_before}.",
            f"Sex: {_sexes(fish)}.",
            f"Lengths: {shortest:,.0f} to {longest:,.0f} mm, median {median:,.0f}.",
            f"Columns not used: {some(map(quoted, unused), 30) or 'none'}.",
        ]
    )
