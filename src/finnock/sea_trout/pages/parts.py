"""What the sea trout pages share."""

import calendar
from collections.abc import Mapping

import pandas as pd

from finnock.report.blocks import Paragraph
from finnock.report.wording import sentences, strong

Tables = Mapping[str, pd.DataFrame]
RIVER = ("river", "River")
GROUP_NAMES = {
    "freshwater": "staying on in fresh water",
    "whitling": "returning as whitling",
    "sea_winter": "wintering at sea",
    "first_spawn": "first spawners' eggs",
    "repeat_spawn": "repeat spawning",
}
STAGE_KEY = Paragraph(
    sentences(
        strong("Stages:"),
        "FW, a year in fresh water, or the year of hatching. SW, a winter at sea before spawning. "
        "IM, a winter with an indeterminate mark. SM1, SM2 …, first and later spawnings. R1, R2 …, "
        "a winter without spawning after that spawning. A whitling (finnock) spawns without "
        "wintering at sea.",
    ),
    "small",
)
WHY_AN_INDEX = (
    "Its λ is an index of that method, not the run's growth rate: the matrix takes its shares "
    "from fish that survived, imposes mortality on them again, and lets young fish leave the "
    "river sooner than any did. Draw no verdict, rank or forecast from it."
)


def navigation(up: str = "") -> dict[str, str]:
    return {
        "finnock report": f"{up}../index.html",
        "Sea trout rivers compared": f"{up}rivers.html",
        "Data quality": f"{up}quality.html",
    }


def in_order(table: pd.DataFrame, rivers: pd.DataFrame) -> pd.DataFrame:
    """The table's rows in the user's order of rivers."""
    return rivers[["river"]].merge(table.astype({"river": str}), on="river")


def labels(rivers: pd.DataFrame) -> pd.Series:
    """Each river's name, with its code where two rivers share one."""
    shared = rivers["name"].duplicated(keep=False)
    return rivers["name"].mask(shared, rivers["name"] + " (" + rivers["river"] + ")")


def named(table: pd.DataFrame, rivers: pd.DataFrame) -> pd.DataFrame:
    names = dict(zip(rivers["river"], labels(rivers), strict=True))
    return table.assign(name=table["river"].map(names))


def plate_links(rivers: pd.DataFrame, key: str = "river") -> dict[str, str]:
    """The plates' addresses, by river or by name."""
    modelled = named(rivers, rivers)[rivers["modelled"]]
    return dict(zip(modelled[key], "plates/" + modelled["file_stem"] + ".html", strict=True))


def by_river(values: pd.Series, rivers: pd.DataFrame) -> pd.DataFrame:
    """A series indexed by river and one more key, as a table with a row for each river."""
    table = values.unstack()
    return table.loc[[river for river in rivers["river"] if river in table.index]]


def month_names(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=lambda month: calendar.month_abbr[int(month)])
