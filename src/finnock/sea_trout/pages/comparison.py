"""The page that compares rivers, and sea trout's entry on the front page."""

import calendar
from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.messages import counted
from finnock.report.page import Shell, render
from finnock.sea_trout.pages import comparison_figures, management
from finnock.sea_trout.stage_matrix.transitions import ordered_stages
from finnock.sea_trout.survey.reasons import MARINE

_MAIN_MOVES = [
    ("FW", "FW"), ("FW", "SW"), ("FW", "IM"), ("FW", "SM1"), ("SW", "SM1"), ("IM", "SM1"),
    ("SM1", "SM2"), ("SM2", "SM3"), ("SM1", "FW"), ("SM2", "FW"),
]  # fmt: skip


def in_order(table: pd.DataFrame, rivers: pd.DataFrame) -> pd.DataFrame:
    """The table's rows in the user's order of rivers."""
    return rivers[["river"]].merge(table.astype({"river": str}), on="river")


def plate_links(rivers: pd.DataFrame) -> dict[str, str]:
    modelled = rivers[rivers["modelled"]]
    return {row.river: f"plates/{row.file_stem}.html" for row in modelled.itertuples()}


def by_river(values: pd.Series, rivers: pd.DataFrame) -> pd.DataFrame:
    """A series indexed by river and one more key, as a table with a row for each river."""
    table = values.unstack()
    return table.loc[[river for river in rivers["river"] if river in table.index]]


def month_names(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=lambda month: calendar.month_abbr[int(month)])


def _by_stage(stages: pd.DataFrame, value: str, rivers: pd.DataFrame) -> pd.DataFrame:
    table = by_river(stages.set_index(["river", "stage"])[value], rivers)
    return table[list(ordered_stages(stages["stage"]))]


def _by_move(cells: pd.DataFrame, value: str, rivers: pd.DataFrame) -> pd.DataFrame:
    table = cells.pivot(index="river", columns=["stage", "fate"], values=value)
    table = table[[move for move in _MAIN_MOVES if move in table]]
    table.columns = [f"{a} eggs" if b == "FW" != a else f"{a} → {b}" for a, b in table.columns]
    return table.loc[rivers["river"][rivers["modelled"]]]


def _samples(fish: pd.DataFrame, rivers: pd.DataFrame) -> dict[str, pd.DataFrame]:
    sexed = fish[fish["sex"] != ""]
    female = 100 * (sexed["sex"] == "F")
    sexes = pd.crosstab(fish["river"], fish["sex"]).reindex(columns=["F", "M", ""], fill_value=0)
    sexes.columns = ["females", "males", "unsexed"]
    sexes["percent_female"] = female.groupby(sexed["river"]).mean()
    return {
        "sizes": rivers.drop(columns="file_stem").join(sexes, on="river"),
        "sea_ages": by_river(fish.groupby(["river", "sea_age"]).size(), rivers).fillna(0),
        "female_by_sea_age": by_river(
            female.groupby([sexed["river"], sexed["sea_age"]]).mean(), rivers
        ),
        "female_by_month": month_names(
            by_river(female.groupby([sexed["river"], sexed["month"]]).mean(), rivers)
        ),
    }


def _model_tables(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    rivers, stages = tables["rivers"], tables["stages"]
    spawners = stages[stages["stage"].str.startswith("SM")]
    cells = tables["perturbations"]
    return {
        "stable": _by_stage(stages, "stable_stage", rivers),
        "values": _by_stage(stages, "reproductive_value", rivers),
        "eggs": _by_stage(spawners, "mean_eggs", rivers),
        "survival": _by_stage(spawners, "survival", rivers),
        "spawners": spawners,
        "fundamental": _by_move(
            cells[(cells["fate"] != "FW") | (cells["stage"] == "FW")], "fundamental", rivers
        ),
        "sensitivity": _by_move(cells, "sensitivity", rivers),
    }


def comparison_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> str:
    rivers, exclusions = tables["rivers"], tables["exclusions"]
    ordered = {name: in_order(t, rivers) if "river" in t else t for name, t in tables.items()}
    marine = exclusions[exclusions["reason"] == MARINE].groupby("river").size()
    limits = management.growth_limits(ordered["intervals"])
    return render(
        "finnock.sea_trout.pages",
        "comparison.html.j2",
        shell,
        t=ordered,
        lead=_summary(tables),
        links=plate_links(rivers),
        samples=_samples(tables["fish"], rivers),
        marine=marine.rename("n").reset_index(),
        model=_model_tables(tables) if len(tables["summary"]) else None,
        draw=comparison_figures,
        limits=limits,
        slots=management.best_slots(ordered["slot_map"]),
        **management.shared_content(),
    )


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    summary = tables["summary"].sort_values("lambda")
    text = (
        f"{counted(len(tables['fish']), 'usable fish', 'usable fish')} from "
        f"{counted(len(tables['rivers']), 'river')}, of which {len(summary)} had enough to model."
    )
    if not len(summary):
        return text
    low, high = summary.iloc[0], summary.iloc[-1]
    if len(summary) == 1:
        return f"{text} Its yearly growth rate λ is {low['lambda']:.2f}."
    return (
        f"{text} The yearly growth rate λ runs from {low['lambda']:.2f} ({low['river']}) to "
        f"{high['lambda']:.2f} ({high['river']})."
    )


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    links = {"Rivers compared": "rivers.html", "Data quality": "quality.html"}
    plates = {f"Plate {river}": link for river, link in plate_links(tables["rivers"]).items()}
    caution = " It compares rivers and is no forecast." if plates else ""
    return shell.overview(
        "Sea trout", _summary(tables) + caution, links | dict(list(plates.items())[:30])
    )
