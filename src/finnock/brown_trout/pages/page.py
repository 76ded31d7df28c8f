"""The brown trout page, its cross-validation page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.brown_trout.inputs.seasons import trout_time, year_offset
from finnock.brown_trout.outlook.long_run import ALL_REACHES
from finnock.brown_trout.pages import figures
from finnock.brown_trout.settings import Calendar
from finnock.messages import counted, some
from finnock.report.page import Shell, render

_MOST_REACHES_DRAWN = 100
_VALIDATION = {
    "target": "cross_validation",
    "label": "Cross-validation",
    "page": "validation.html",
    "tables": ["validation.csv", "predictions.csv", "folds.csv"],
}


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    reaches, surveys = tables["reaches"], tables["densities"].drop_duplicates(["reach", "date"])
    poor = reaches["reach"][reaches["verdict"] == "fewer"]
    basis = "their habitat predicts" if len(tables["effects"]) else "an average reach would"
    text = f"{counted(len(surveys), 'survey')} at {counted(len(reaches), 'reach', 'reaches')}. "
    text += f"Holding fewer fish than {basis}: {some(poor) or 'none clearly'}."
    return (
        text if tables["convergence"]["converged"].iloc[0] else f"The fit did not converge. {text}"
    )


def brown_trout_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> str:
    what_ifs, reaches = tables["what_ifs"], tables["reaches"]
    by_reach = what_ifs[what_ifs["reach"] != ALL_REACHES]
    drawn = reaches.sort_values("ratio_median").head(_MOST_REACHES_DRAWN).sort_index()
    # A December survey is drawn with the next January's, if that is when most surveys fall.
    calendar, dates = Calendar(emergence=shell.settings["emergence"]), tables["catches"]["date"]
    years = trout_time(tables["densities"]["date"], calendar)["cohort"] + year_offset(
        dates, calendar
    )
    return render(
        "finnock.brown_trout.pages",
        "brown_trout.html.j2",
        shell,
        t=tables,
        lead=_summary(tables),
        fit=tables["convergence"].iloc[0],
        parameters=tables["parameters"].set_index("parameter"),
        overall=what_ifs[what_ifs["reach"] == ALL_REACHES],
        by_reach=by_reach,
        drawn=drawn,
        seen=tables["densities"].assign(year=years),
        steps=", ".join(
            dict.fromkeys(f"{e.step:.2g} in {e.covariate}" for e in tables["effects"].itertuples())
        ),
        statuses=tables["densities"]["status"].value_counts(),
        draw=figures,
    )


def validation_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> str:
    return render("finnock.brown_trout.pages", "validation.html.j2", shell, t=tables, draw=figures)


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    links = {"Survival, diagnosis and what-ifs": "brown_trout.html"}
    return shell.overview("Brown trout", _summary(tables), links) | {"optional": [_VALIDATION]}
