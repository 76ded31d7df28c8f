"""A few lines on a cleaned survey, in which its owner can see a misreading at once."""

import pandas as pd

from finnock.messages import counted, quoted, some
from finnock.sea_trout.survey.cleaning.steps import CleanSurvey
from finnock.tables import Table

_MOST_RIVERS, _MOST_YEARS, _MOST_READINGS = 30, 12, 5


def _by_river(survey: CleanSurvey) -> list[str]:
    lost, lines = survey.exclusions["river"].value_counts(), []
    for river, fish in survey.fish.groupby("river"):
        rows = len(fish.drop_duplicates(["file", "row"])) + lost.get(river, 0)
        years = (f"{year}: {n:,}" for year, n in fish["year"].value_counts().sort_index().items())
        lines.append(
            f"  {river}: {len(fish):,} of {counted(rows, 'row')} ({some(years, _MOST_YEARS)})"
        )
    rest = [f"  and {len(lines) - _MOST_RIVERS} more rivers"] * (len(lines) > _MOST_RIVERS)
    return lines[:_MOST_RIVERS] + rest


def _sexes(fish: pd.DataFrame) -> str:
    shares = fish["sex"].value_counts(normalize=True)
    if not {"F", "M"} & set(shares.index):
        return "not recorded"
    names = {"F": "female", "M": "male", "": "unsexed"}
    return ", ".join(f"{shares.get(code, 0):.0%} {name}" for code, name in names.items())


def at_a_glance(table: Table, survey: CleanSurvey) -> str:
    fish, lengths = survey.fish, survey.fish["length"]
    readings = [
        f"  {row.written} ({row.n:,} fish): {row.meaning}"
        for row in survey.readings.head(_MOST_READINGS).itertuples()
    ]
    unused = dict.fromkeys(header for file in table.files for header in file.ignored)
    read, (least, middle, most) = (
        len(table.frame) + len(table.set_aside),
        lengths.quantile([0, 0.5, 1]),
    )
    marked = fish["spawning_marks"][fish["marks_recorded"]] > 0
    return "\n".join(
        [
            f"{len(fish):,} fish kept of {counted(read, 'row')} read:",
            *_by_river(survey),
            "The commonest readings, and what each was taken to mean:",
            *readings,
            f"Spawned before: {f'{marked.mean():.0%}' if len(marked) else 'not recorded'}.",
            f"Sex: {_sexes(fish)}.",
            f"Lengths: {least:,.0f} to {most:,.0f} mm, median {middle:,.0f}.",
            f"Columns not used: {some(map(quoted, unused), 30) or 'none'}.",
        ]
    )
