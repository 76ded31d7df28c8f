"""A plate's section on changes at sea."""

import pandas as pd

from finnock.report.blocks import Chart, Section, paragraph
from finnock.report.tables import table
from finnock.report.wording import capitalised, number
from finnock.sea_trout.pages.parts import Tables
from finnock.sea_trout.pages.plate.fishing import scenario_table
from finnock.sea_trout.pages.run_wording import (
    SEA_CHANGES,
    advised_by_number,
    legal_sizes,
    limit_columns,
    with_limits,
)
from finnock.sea_trout.settings import RunSettings

_ROUNDING = 1e-9


def sea_changes(river_tables: Tables, figure: str, settings: RunSettings) -> Section:
    changes = river_tables["run_sea_changes"]
    worst = changes.loc[changes["eggs_change"].idxmin()]
    lead = [
        f"Of these changes, a tenth less {SEA_CHANGES[worst['change']]} costs most: eggs change "
        f"by {_change(worst, 'eggs_change')}."
    ]
    caption = "Each change at sea is against the run as sampled, with fishing as it was."
    advised = advised_by_number(river_tables["run_size_limits"])
    if advised is not None and pd.notna(advised["eggs_gain"]):
        lead.append(
            f"The advised size limit ({legal_sizes(advised)}) changes them by "
            f"{_change(advised, 'eggs_gain')}, against keeping any size."
        )
        caption += (
            " The size limit is against keeping any size, with "
            f"{settings.slot_map.harvest_rate:.0%} of the run caught."
        )
    columns = [
        ("change", "A tenth less"),
        *limit_columns("eggs_change", "Change in eggs", "+.0%"),
        *limit_columns("growth_ratio", "Growth ratio", ".3f"),
    ]
    worded = changes.assign(change=changes["change"].map(SEA_CHANGES).map(capitalised))
    scenarios = river_tables["run_scenarios"].query("changes_sea")
    blocks = [
        paragraph(*lead),
        Chart(figure, "The sea beside the size limit", f"{caption} Lines are limits."),
        table(worded, columns, "Changes at sea", "Shorter fish lay fewer eggs, but live as long."),
        scenario_table(scenarios, "Your changes at sea", "Scenario") if len(scenarios) else None,
    ]
    return Section("What if the sea changes?", blocks, "sea")


def _change(row: pd.Series, name: str) -> str:
    """Without limits where they are the estimate, as when every life is changed alike."""
    if row[f"{name}_high"] - row[f"{name}_low"] < _ROUNDING:
        return number(row[name], "+.0%")
    return with_limits(row, name, "+.0%")
