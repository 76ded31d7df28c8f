"""The brown trout page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.brown_trout.pages.causes import where_fish_die, why_reaches_differ
from finnock.brown_trout.pages.forecasts import each_reach, what_if
from finnock.brown_trout.pages.trust import can_it_be_trusted, convergence_alarm
from finnock.brown_trout.settings import Calendar
from finnock.messages import counted, some
from finnock.report.blocks import Headlines, Page, paragraph
from finnock.report.shell import Shell
from finnock.report.wording import number, span

_MOST_REACHES_DRAWN = 100
_VALIDATION = {
    "target": "cross_validation",
    "label": "Cross-validation",
    "page": "validation.html",
    "tables": ["validation.csv", "predictions.csv", "folds.csv"],
}


def brown_trout_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> Page:
    settings, fit = shell.settings, tables["convergence"].iloc[0]
    calendar = Calendar(emergence=settings["emergence"])
    drawn = tables["reaches"].sort_values("ratio_median").head(_MOST_REACHES_DRAWN).sort_index()
    return Page(
        "Brown trout",
        "Brown trout: survival and its causes",
        [
            _headlines(tables, fit),
            paragraph(
                _summary(tables),
                "One life-cycle model is fitted to all reaches, each with its own crowding of "
                "older fish and mortality of adults. Densities are per 100 m², and all limits are "
                "90% credible intervals.",
            ),
            *shell.run_notes(),
            where_fish_die(tables, calendar),
            why_reaches_differ(tables, drawn),
            what_if(tables["what_ifs"], bool(settings["scenarios"])),
            each_reach(tables, drawn, calendar, settings["forecast_years"]),
            can_it_be_trusted(tables, settings["cross_validation"]["always"]),
        ],
        alarms=[convergence_alarm(fit)],
    )


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    links = {"Survival, diagnosis and what-ifs": "brown_trout.html"}
    return shell.overview("Brown trout", _summary(tables), links) | {"optional": [_VALIDATION]}


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    reaches, surveys = tables["reaches"], tables["densities"].drop_duplicates(["reach", "date"])
    poor = reaches["reach"][reaches["verdict"] == "fewer"]
    basis = "their habitat predicts" if len(tables["effects"]) else "an average reach would"
    text = f"{counted(len(surveys), 'survey')} at {counted(len(reaches), 'reach', 'reaches')}. "
    text += f"Holding fewer fish than {basis}: {some(poor) or 'none clearly'}."
    return (
        text if tables["convergence"]["converged"].iloc[0] else f"The fit did not converge. {text}"
    )


def _headlines(tables: Mapping[str, pd.DataFrame], fit: pd.Series) -> Headlines:
    poor, passed = tables["reaches"]["verdict"] == "fewer", tables["checks"]["passed"]
    mixing = (
        f"R-hat up to {number(fit['worst_r_hat'], '.3f')}, "
        f"at least {number(fit['least_ess'], ',.0f')} effective draws, "
        f"{counted(int(fit['divergences']), 'divergence')}"
    )
    threshold = tables["parameters"].query("parameter == 'flood_threshold'")
    return Headlines(
        [
            ("Converged" if fit["converged"] else "Not converged", mixing),
            (f"{poor.sum()} of {len(poor)}", "reaches hold fewer fish than predicted"),
            *(
                (f"{number(mean)} m/s", f"flood threshold for fry ({span(low, high)})")
                for mean, low, high in threshold[["mean", "low", "high"]].to_numpy()
            ),
            (f"{passed.sum()} of {len(passed)}", "checks of the model against the catches pass"),
        ]
    )
