"""The cross-validation page."""

from collections.abc import Mapping

import pandas as pd

from finnock.brown_trout.pages.figures import against_observed
from finnock.report.blocks import Block, Bullets, Chart, Group, Page, Paragraph
from finnock.report.page import HOME
from finnock.report.shell import Shell
from finnock.report.tables import table
from finnock.report.wording import number, phrase, sentences, strong

_SCORE_COLUMNS = [
    ("held_out", "Held out"),
    ("age_class", "Age class"),
    ("predictions", "Catches predicted", ",d"),
    ("model_error", "Model's error", ".3f"),
    ("last_year_error", "Last year's error", ".3f"),
    ("skill", "Skill", "+.0%"),
    ("coverage", "Within 90% limits", ".0%"),
]
_FOLD_COLUMNS = [
    ("fold", "Fold"),
    ("predictions", "Catches predicted", ",d"),
    ("converged", "Converged"),
    ("worst_r_hat", "Worst R-hat", ".3f"),
    ("least_ess", "Least effective draws", ",.0f"),
    ("divergences", "Divergences", ".0f"),
]
_METHOD = sentences(
    "Each fold fits the model without some surveys, and predicts each of those from the year "
    "before. Held-out",
    strong("years"),
    "test a forecast for a known reach. Held-out",
    strong("reaches"),
    "test the model on a new reach that has one earlier catch. The spring's floods are taken as "
    "known.",
)


def validation_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> Page:
    return Page(
        "Brown trout cross-validation",
        'Does the model beat "same as last year"?',
        [
            Paragraph(_METHOD),
            *_scores(tables["validation"], tables["predictions"]),
            table(tables["folds"], _FOLD_COLUMNS, "Folds"),
        ],
        nav=HOME | {"Brown trout": "brown_trout.html"},
        alarms=[_alarm(tables["folds"])],
    )


def _alarm(folds: pd.DataFrame) -> Paragraph | None:
    unsettled = folds.query("predictions > 0 and not converged")
    if unsettled.empty:
        return None
    text = sentences(
        strong(f"The fits of {len(unsettled)} of {len(folds)} folds did not fully converge,"),
        "so their scores are rough. The last table has the details.",
    )
    return Paragraph(text, "alarm")


def _scores(scores: pd.DataFrame, predictions: pd.DataFrame) -> list[Block]:
    if scores.empty:
        return [
            Paragraph(
                "Nothing could be predicted: that needs reaches fished in two years running, and "
                "other surveys left to fit."
            )
        ]
    caption = (
        "Errors are root mean squares of ln(1 + catch per 100 m²). Skill is the share of last "
        "year's error that the model removes."
    )
    return [
        Bullets([_verdict(row) for _, row in scores[scores["age_class"] == "all"].iterrows()]),
        table(scores, _SCORE_COLUMNS, "Scores", caption),
        _charts(predictions),
    ]


def _verdict(score: pd.Series) -> str:
    skill = score["skill"]
    return phrase(
        f"For held-out {score['held_out']}, the model's error is ",
        strong(f"{number(abs(skill), '.0%')} {'smaller' if skill > 0 else 'larger'}"),
        f", and its 90% intervals hold {number(score['coverage'], '.0%')} of "
        f"{number(score['predictions'], ',d')} catches.",
    )


def _charts(predictions: pd.DataFrame) -> Group:
    caught = "Caught per 100 m² + 1"
    model = against_observed(predictions, "observed", "median", caught, "Predicted + 1")
    naive = against_observed(predictions, "observed", "last_year", caught, "Last year's catch + 1")
    return Group([Chart(model, "The model"), Chart(naive, "Same as last year")])
