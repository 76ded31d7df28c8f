"""The brown trout page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.brown_trout.pages.calibration import calibration_in_words, wary_fish_and_the_model
from finnock.brown_trout.pages.causes import where_fish_die, why_reaches_differ
from finnock.brown_trout.pages.forecasts import each_reach, what_if
from finnock.brown_trout.pages.latest import (
    from_own_passes,
    latest_chart,
    latest_densities,
    latest_table,
    latest_totals,
)
from finnock.brown_trout.pages.skill import score_table, verdict
from finnock.brown_trout.pages.surveys import each_survey, length_classes
from finnock.brown_trout.pages.trend import index_chart, rising_or_falling, trend_in_words
from finnock.brown_trout.pages.trust import can_it_be_trusted, convergence_alarm
from finnock.brown_trout.settings import Calendar, Fit, Inputs
from finnock.messages import counted, some
from finnock.report.blocks import Blocks, Headlines, Page, Paragraph, Section, paragraph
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
    species = shell.species("trout")
    reaches = latest_totals(tables["calibrated"])
    by_year = index_chart(tables["yearly_index"])
    by_reach = latest_chart(reaches)
    fits = [fit for _, fit in tables["convergence"].iterrows()]
    blocks = [
        Paragraph(_finding(reaches, tables["index_trend"], species), "lead"),
        paragraph(from_own_passes(reaches, tables["densities"], species)),
        by_year or by_reach,
        paragraph(calibration_in_words(tables["calibration"].iloc[0])),
        *shell.run_notes(),
        Section(
            "What does each reach hold?", [by_reach if by_year else None, latest_table(reaches)]
        ),
        rising_or_falling(tables["yearly_index"], tables["index_trend"]),
        each_survey(tables["calibrated"], tables["densities"]),
        length_classes(tables, bool(shell.settings["length_classes"])),
    ]
    if fits:
        blocks += _life_cycle(tables, fits[0], shell.settings)
    return Page(
        capitalised(shell.species("brown trout")),
        f"How many {species} are there?",
        blocks,
        alarms=[convergence_alarm(fit) for fit in fits],
    )


def _life_cycle(
    tables: Mapping[str, pd.DataFrame], fit: pd.Series, settings: Mapping[str, Any]
) -> Blocks:
    calendar = Calendar(emergence=settings["emergence"])
    drawn = tables["reaches"].sort_values("ratio_median").head(_MOST_REACHES_DRAWN).sort_index()
    forecast = [
        Paragraph(_forecast_verdict(tables)),
        _headlines(tables, fit) if fit["converged"] else None,
        paragraph(
            _poor_reaches(tables),
            "From here on, numbers come from one life-cycle model of all reaches. Densities are "
            "per 100 m², and limits are 90% credible intervals. 0+ are fish of the year, and 1+ of "
            "the last.",
        ),
        paragraph(wary_fish_and_the_model(tables["calibration"].iloc[0])),
        score_table(tables["forecast_scores"]),
    ]
    return [
        Section("Can next year be foretold?", forecast),
        where_fish_die(tables, calendar),
        why_reaches_differ(tables, drawn),
        what_if(tables["what_ifs"], bool(settings["scenarios"])),
        each_reach(tables, drawn, calendar, settings["forecast_years"]),
        can_it_be_trusted(tables, settings["cross_validation"]["always"]),
    ]


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell, page: Page) -> dict[str, Any]:
    reaches = latest_totals(tables["calibrated"])
    finding = _finding(reaches, tables["index_trend"], shell.species("trout"))
    label = "Densities"
    if len(tables["convergence"]):
        finding = sentences(finding, _forecast_verdict(tables))
        label = "Densities, survival and what-ifs"
    links = {label: "brown_trout.html"}
    return entry(page.title, finding, page.leading_chart, links, shell) | {
        "optional": [_VALIDATION]
    }


def _finding(reaches: pd.DataFrame, trends: pd.DataFrame, species: str) -> str:
    return sentences(latest_densities(reaches, species), trend_in_words(trends))


def _forecast_verdict(tables: Mapping[str, pd.DataFrame]) -> str:
    if not tables["convergence"]["converged"].iloc[0]:
        return "The life-cycle fit did not converge, so there is no verdict on its forecast."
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
    strays = int(fit["divergences"])
    mixing = (
        f"R-hat up to {number(fit['worst_r_hat'], '.3f')}, "
        f"at least {number(fit['least_ess'], ',.0f')} effective draws, "
        f"{counted(strays, 'stray divergence') if strays else 'no divergences'}"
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
