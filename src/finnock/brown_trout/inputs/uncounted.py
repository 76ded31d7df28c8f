"""Fish that were given an abundance class, such as "100 to 999", and no count."""

import pandas as pd

from finnock.brown_trout.inputs.columns import SURVEY
from finnock.brown_trout.settings import ALL_AGES
from finnock.messages import Notes
from finnock.tables import Table


def uncounted_rows(table: Table, notes: Notes) -> pd.Series:
    """True for the rows whose survey, or whose age class in it, has nothing but such a class."""
    frame = table.frame
    only_seen = frame["only_seen"]
    reach_and_date = [frame["reach"], frame["date"]]
    survey_has_counts = (~only_seen).groupby(reach_and_date).transform("any")
    class_has_counts = (~only_seen).groupby([*reach_and_date, frame["age_class"]]).transform("any")
    is_beside_counts = class_has_counts.where(frame["age_class"] != "", survey_has_counts)
    is_uncounted = only_seen & ~is_beside_counts
    table.warn(
        notes,
        is_uncounted,
        "there is an abundance class and no count, so there is no estimate (`not_counted`).",
    )
    table.warn(
        notes,
        only_seen & is_beside_counts,
        "there is an abundance class beside counts of the same fish. Only the counts are used, so "
        "the estimate may be too low.",
    )
    return is_uncounted


def uncounted_classes(rows: pd.DataFrame) -> pd.DataFrame:
    """Those rows as reach, date, age_class and area_m2."""
    classes = rows[[*SURVEY, "age_class", "area_m2"]].replace({"age_class": {"": ALL_AGES}})
    return classes.drop_duplicates([*SURVEY, "age_class"], ignore_index=True)
