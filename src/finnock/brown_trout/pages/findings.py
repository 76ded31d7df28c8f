"""The brown trout page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.brown_trout.pages.causes import where_fish_die, why_reaches_differ
from finnock.brown_trout.pages.forecasts import each_reach, what_if
from finnock.brown_trout.pages.latest import latest_densities
from finnock.brown_trout.pages.skill import score_table, verdict
from finnock.brown_trout.pages.surveys import densities_by_year, each_survey, length_classes
from finnock.brown_trout.pages.trust import can_it_be_trusted, convergence_alarm
from finnock.brown_trout.settings import Calendar, Fit, Inputs
from finnock.messages import counted, some
from finnock.report.blocks import Headlines, Page, Paragraph, paragraph
from finnock.report.overview import entry
from finnock.report.shell import Shell
from finnock.report.wording import capitalised, number, sentences, span

_MOST_REACHES_DRAWN = 100
_VALIDATION = {
    "target": "cross_validation",
    "label": "Cross-validation",
    "page": "validation.html",
    "basis": "validation_provenance.json",
    "settings": sorted(
        {
            *Inputs.model_fields,
            *Fit.model_fields,
            "cross_validation.reach_folds",
            "cross_validation.year_folds",
        }
    ),
    "tables": [
        "validation.csv",
        "predictions.csv",
        "folds.csv",
        "fold_parameters.csv",
        "parameter_shifts.csv",
    ],
}


def brown_trout_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> Page:
    settings = shell.settings
    densities = tables["densities"]
    title = capitalised(shell.species("brown trout"))
    species = shell.species("trout")
    opening = [Paragraph(_finding(tables, species), "lead"), densities_by_year(densities)]
    lengths = length_classes(tables, bool(settings["length_classes"]))
    estimates = each_survey(densities)
    if tables["convergence"].empty:
        blocks = [*opening, *shell.run_notes(), lengths, estimates]
        return Page(title, f"How many {species} are there?", blocks)
    fit = tables["convergence"].iloc[0]
    calendar = Calendar(emergence=settings["emergence"])
    drawn = tables["reaches"].sort_values("ratio_median").head(_MOST_REACHES_DRAWN).sort_index()
    return Page(
        title,
        f"How many {species}, and can next year be foretold?",
        [
            *opening,
            _headlines(tables, fit) if fit["converged"] else None,
            paragraph(
                _poor_reaches(tables),
                "One life-cycle model is fitted to all reaches. Densities are per 100 m², and all "
                "limits are 90% credible intervals. 0+ are fish of the year, and 1+ of the last.",
            ),
            score_table(tables["forecast_scores"]),
            *shell.run_notes(),
            lengths,
            where_fish_die(tables, calendar),
            why_reaches_differ(tables, drawn),
            what_if(tables["what_ifs"], bool(settings["scenarios"])),
            each_reach(tables, drawn, calendar, settings["forecast_years"]),
            estimates,
            can_it_be_trusted(tables, settings["cross_validation"]["always"]),
        ],
        alarms=[convergence_alarm(fit)],
    )


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell, page: Page) -> dict[str, Any]:
    finding = _finding(tables, shell.species("trout"))
    label = "Densities, survival and what-ifs"
    if tables["convergence"].empty:
        finding = sentences(finding, "The catches allow no life-cycle model yet.")
        label = "Densities"
    links = {label: "brown_trout.html"}
    return entry(page.title, finding, page.leading_chart, links, shell) | {
        "optional": [_VALIDATION]
    }


def _finding(tables: Mapping[str, pd.DataFrame], species: str) -> str:
    if tables["convergence"].empty:
        return latest_densities(tables["densities"], species)
    if not tables["convergence"]["converged"].iloc[0]:
        return "The fit did not converge, so there is no verdict on its forecast."
    return verdict(tables["forecast_scores"])


def _poor_reaches(tables: Mapping[str, pd.DataFrame]) -> str:
    reaches = tables["reaches"]
    surveys = tables["fitted_catches"].drop_duplicates(["reach", "date"])
    poor = reaches["reach"][reaches["verdict"] == "fewer"]
    basis = "their habitat predicts" if len(tables["effects"]) else "an average reach would"
    return (
        f"{counted(len(surveys), 'survey')} at {counted(len(reaches), 'reach', 'reaches')}. "
        f"Holding fewer fish than {basis}: {some(poor) or 'none clearly'}."
    )


def _headlines(tables: Mapping[str, pd.DataFrame], fit: pd.Series) -> Headlines:
    poor = tables["reaches"]["verdict"] == "fewer"
    passed = tables["checks"]["passed"]
    mixing = (
        f"R-hat up to {number(fit['worst_r_hat'], '.3f')}, "
        f"at least {number(fit['least_ess'], ',.0f')} effective draws, "
        f"{counted(int(fit['divergences']), 'divergence')}"
    )
    if fit["retries"]:
        mixing += f", after {counted(int(fit['retries']), 'automatic retry', 'automatic retries')}"
    threshold = tables["parameters"].query("parameter == 'flood_threshold'")
    headlines = [
        ("Converged", mixing),
        (f"{poor.sum()} of {len(poor)}", "reaches hold fewer fish than predicted"),
    ]
    if len(threshold):
        mean, low, high = threshold[["mean", "low", "high"]].to_numpy()[0]
        headlines.append((f"{number(mean)} m/s", f"flood threshold for fry ({span(low, high)})"))
    headlines.append(
        (f"{passed.sum()} of {len(passed)}", "checks of the model against the catches pass")
    )
    return Headlines(headlines)
