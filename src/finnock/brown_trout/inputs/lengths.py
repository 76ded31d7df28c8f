"""Fish that have a length and no age, to age classes."""

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.columns import SURVEY
from finnock.brown_trout.inputs.length_breaks import find_groups
from finnock.brown_trout.inputs.seasons import trout_time
from finnock.brown_trout.settings import ADULT, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, Place, counted
from finnock.tables import Table

COLUMNS = [*SURVEY, "length", "count", "age_class", "young_up_to", "yearling_up_to"]
_BREAKS = COLUMNS[-2:]
_SEASON_MONTHS = 2
_FEWEST_FOR_BREAKS = 60
_LONGEST_MEDIAN_IN_CM = 25
_SHORTEST = 12  # mm
_LONGEST = 1300  # mm


def centimetres_to_mm(table: Table, used: pd.Series, notes: Notes) -> None:
    """In each file that states no unit, and whose `used` lengths are plainly in cm."""
    frame = table.frame
    for file in table.files:
        in_file = (frame["file"] == file.name) & used
        lengths = frame["length"][in_file]
        if "length" not in file.stated_units and lengths.median() < _LONGEST_MEDIAN_IN_CM:
            frame.loc[in_file, "length"] = (10 * lengths).round(9)
            notes.doubt(
                "the lengths are too small for mm, and are read as cm. Confirm that with "
                "brown_trout.units: {length: cm}, or give their unit there.",
                places=[Place(file.name)],
            )


def length_problems(table: Table, used: pd.Series) -> list[str]:
    return table.problem(
        used & ~table.frame["length"].between(_SHORTEST, _LONGEST),
        f"a length must be from {_SHORTEST} to {_LONGEST:,} mm. Correct it, check "
        "brown_trout.units.length, or list it under brown_trout.missing.length.",
    )


def _seasons(months: pd.Series) -> pd.Series:
    """Surveys within two months of the season's first share its groups of lengths."""
    starts = [months.min()]
    for month in np.sort(months.unique()):
        if month > starts[-1] + _SEASON_MONTHS:
            starts.append(month)
    return pd.Series(np.searchsorted(starts, months, "right"), months.index)


def _fitted_breaks(fish: pd.DataFrame, settings: Inputs, notes: Notes) -> pd.DataFrame:
    months = trout_time(fish["date"], settings)["months"]
    notes.assume("ages follow from lengths, in fish that grow about as brown trout do")
    breaks = pd.DataFrame(np.nan, fish.index, _BREAKS)
    for _, season in fish.groupby(_seasons(months)):
        tally = season.groupby("length")["count"].sum()
        when = months[season.index]
        groups = find_groups(tally.index.to_numpy(), tally.to_numpy(), when.median())
        for _, survey in season.groupby(SURVEY):
            shift = groups.shift_of(survey["length"].to_numpy(), survey["count"].to_numpy())
            breaks.loc[survey.index] = groups.breaks(shift)
        names = dict.fromkeys(season["date"][when.sort_values().index].dt.month_name())
        few = ""
        if tally.sum() < _FEWEST_FOR_BREAKS:
            few = f" Only {tally.sum():.0f} fish show them."
        notes.warn(
            f"In {' and '.join(names)}, the lengths put 0+ up to about {groups.breaks()[0]:.0f} mm "
            f"and 1+ up to {groups.breaks()[1]:.0f} mm, and each survey's own fish move that a "
            f"little.{few} Judge the page's histograms, or set brown_trout.length_classes."
        )
    return breaks


def by_length(fish: pd.DataFrame, settings: Inputs, notes: Notes) -> pd.DataFrame:
    """The rows, each with its `age_class` and its survey's breaks."""
    if given := settings.length_classes:
        yearling_up_to = given[1] if len(given) > 1 else np.nan
        fish = fish.assign(young_up_to=given[0], yearling_up_to=yearling_up_to)
    else:
        fish = fish.assign(**_fitted_breaks(fish, settings, notes))
    within = [fish["length"] <= fish[name] for name in _BREAKS]
    pooled = fish["yearling_up_to"].isna()
    return fish.assign(
        age_class=np.select([within[0], pooled, within[1]], [YOUNG, OLDER, YEARLING], ADULT)
    )


def shared_out(unmeasured: pd.DataFrame, classed: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Fish that were only counted go to the classes as their survey's measured fish did."""
    tallies = classed.groupby([*SURVEY, "age_class"])["count"].sum()
    rows = []
    for (reach, date, run), count in unmeasured.groupby([*SURVEY, "pass"])["count"].sum().items():
        tally = tallies[reach, date]
        # Rounding the running total keeps every fish.
        shares = np.diff(np.rint(count * tally.cumsum() / tally.sum()), prepend=0)
        rows += [(reach, date, run, *pair) for pair in zip(tally.index, shares, strict=True)]
    if rows:
        notes.warn(
            f"{counted(int(unmeasured['count'].sum()), 'fish', 'fish')} with no length or age are "
            "shared among the classes as the other fish of their survey are."
        )
    return pd.DataFrame(rows, columns=[*SURVEY, "pass", "age_class", "count"])
