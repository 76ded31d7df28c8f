"""What the surveys cover, and warnings of what they cannot tell the model."""

import pandas as pd

from finnock.brown_trout.inputs.seasons import emergence_months, trout_time
from finnock.brown_trout.settings import ADULT, OLDER, YEARLING, YOUNG, Inputs
from finnock.messages import Notes, counted, some


def describe_surveys(catches: pd.DataFrame, settings: Inputs, notes: Notes) -> None:
    surveys = catches.drop_duplicates(["reach", "date"])
    time = trout_time(surveys["date"], settings)
    notes.tell(
        f"{counted(len(surveys), 'survey')} at "
        f"{counted(surveys['reach'].nunique(), 'reach', 'reaches')}."
    )
    caught = set(catches["age_class"])
    wanted = (
        (YOUNG, YEARLING, ADULT)
        if caught & {YEARLING, ADULT} and OLDER not in caught
        else (YOUNG, OLDER)
    )
    if lacking := [name for name in wanted if name not in caught]:
        notes.warn(
            f"No survey records {some(lacking)} fish. Everything that the page says of them comes "
            "from the priors and the other classes, and should not be used."
        )
    early = (time["months"] < emergence_months(settings)).sum()
    if early and YOUNG in set(catches["age_class"]):
        notes.warn(
            f"{counted(early, 'survey')} fell during emergence "
            f"({' to '.join(settings.emergence)}), so the model does not use their 0+ catches. If "
            "fry emerge at another time in your rivers, as in the southern hemisphere, set "
            "brown_trout.emergence."
        )
    if not (time.groupby(surveys["reach"])["cohort"].nunique() > 1).any():
        notes.warn(
            "No reach was fished in two different years, so survival rests on the priors alone."
        )
