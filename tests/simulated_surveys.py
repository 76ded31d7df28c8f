"""finnock's estimates from simulated surveys, each beside its truth. Verification uses this too."""

from functools import cache

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import GROUPS, fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.pages.run_wording import simplest_good_limit
from finnock.sea_trout.readings import parse_reading
from finnock.sea_trout.run.analysis import QUANTITIES, analyse_runs
from finnock.sea_trout.scale_lab import key_weights
from finnock.sea_trout.settings import SeaTroutSettings
from finnock.sea_trout.stage_matrix.eigen import analyse_rivers
from finnock.sea_trout.stage_matrix.resampling.fish_bootstrap import bootstrap_fish
from finnock.sea_trout.stage_matrix.transitions import count_transitions
from finnock.sea_trout.stage_matrix.what_if.fishing import apply_rules

RULES = {
    "any size": {"harvest_rate": 0.3},
    "minimum": {"harvest_rate": 0.3, "min_length": 450},
    "slot": {"harvest_rate": 0.5, "min_length": 350, "max_length": 500, "release_mortality": 0.2},
}
FISH_ALONE = {"year_class_sd": 0}
# How the survey is drawn, and the settings of its analysis.
DESIGNS = {
    **{f"{n} fish": ({"n": n}, FISH_ALONE) for n in (50, 300)},
    "300 even, 10 yr": ({"n": 300, "years": 10}, {}),
    **{
        f"300 uneven, {y} yr": ({"n": 300, "years": y, "year_class_sd": 0.5}, {})
        for y in (1, 3, 10)
    },
}
# 2,000 fish are measured, and at most this many aged in each 20 mm.
AGED_A_CLASS = 5
CATCHES = {"fish": "catch", "weight": "catch_weight"}


def settings_with(**changes):
    return SeaTroutSettings(survey="simulated", scenarios=RULES, **changes)


def as_fish(survey):
    ages = survey["age_formula"].map(lambda formula: parse_reading(formula).total_age)
    return survey.assign(river="R", id=survey.index, total_age=ages, smolt_age_imputed=False)


@cache
def truths(river):
    fished = {
        f"{effect}, {name}": value
        for name, rule in RULES.items()
        for effect, value in river.fished(**rule).items()
    }
    return river.truth() | fished


def _error(river, quantity, estimate, low, high):
    truth = truths(river)[quantity]
    return {
        "quantity": quantity,
        "estimate": estimate,
        "truth": truth,
        "held": low <= truth <= high,
    }


def run_errors(river, survey, seed, **changes):
    tables = analyse_runs(as_fish(survey), ["R"], settings_with(**changes), seed, Notes())
    cases = [(name, tables["run"].iloc[0], name) for name in QUANTITIES]
    cases += [
        (f"{name}, {row['scenario']}", row, name)
        for name in ("growth_ratio", "eggs_change", "catch")
        for _, row in tables["run_scenarios"].iterrows()
    ]
    errors = [
        _error(river, quantity, *row[[name, f"{name}_low", f"{name}_high"]])
        for quantity, row, name in cases
    ]
    return errors, tables


def key_errors(river, stream, aged_a_class, seed):
    """The same aged fish, weighted by the key and taken as a fair sample."""
    measured = river.survey(stream, 2000)
    measured["length"] *= stream.normal(1, 0.01, len(measured))  # as a ruler is read
    aged = measured.groupby(measured["length"] // 20).cumcount() < aged_a_class
    key = key_weights(measured["length"], aged)
    return [
        {"design": f"{aged_a_class} a class, {name}"} | error
        for name, fish in (("weighted", measured.join(key)), ("unweighted", measured))
        for error in run_errors(river, fish[aged].reset_index(drop=True), seed, **FISH_ALONE)[0]
    ]


def matrix_errors(river, survey, seed):
    fish, settings, notes = as_fish(survey), settings_with(slot_map={"lengths": [400]}), Notes()
    histories = rebuild_histories(fish, growth_fits(fit_rivers(fish, notes)), settings)
    tables = {"fish": fish, "transitions": count_transitions(histories)}
    tables["eigen"] = analyse_rivers(tables["transitions"], settings, notes).eigen
    limits = bootstrap_fish(tables, settings, seed).set_index("quantity")[
        ["estimate", "low", "high"]
    ]
    names = {"lambda": "lambda", "generation_time": "generation_time"}
    names |= {f"elasticity_{group}": f"e_{group}" for group in GROUPS}
    errors = [_error(river, quantity, *limits.loc[own]) for quantity, own in names.items()]
    for _, row in apply_rules(tables, settings, seed, notes)[0].iterrows():
        changes = row[["lambda_change", "lambda_change_low", "lambda_change_high"]]
        ratios = 1 + changes / limits["estimate"]["lambda"]
        errors.append(_error(river, f"growth_ratio, {row['scenario']}", *ratios))
    return errors


@cache
def _true_yields(river):
    lengths = range(200, 900, 10)
    slots = [(low, high) for low in (0, *lengths) for high in (*lengths, np.inf) if low < high]
    return pd.DataFrame([river.yields(0.3, low, high, 0) for low, high in slots])


def advice_errors(river, tables):
    """What the advised limit truly does, beside the best of all limits with as large a catch."""
    every, rows = _true_yields(river), []
    halves = tables["run_size_limits"].query("catch_share == 0.5")
    for measure, rivals in halves.groupby("measure"):
        catch, chosen = CATCHES[measure], simplest_good_limit(rivals)
        slots = rivals.fillna({"min_length": 0, "max_length": np.inf})
        true = pd.DataFrame(
            [river.yields(0.3, row.min_length, row.max_length, 0) for row in slots.itertuples()],
            rivals.index,
        )
        own, costs = true.loc[chosen.name], -true["eggs_change"] / true[catch]
        best = every.loc[every[catch] >= own[catch], "eggs_change"].max()
        rows.append(
            {
                "measure": measure,
                "eggs_forgone": best - own["eggs_change"],
                "catch_share": own[catch] / every[catch].max(),
                "held": chosen["eggs_change_low"]
                <= own["eggs_change"]
                <= chosen["eggs_change_high"],
                "wrongly_worse": (costs[rivals["verdict"] == "worse"] < costs[chosen.name]).any(),
            }
        )
    return rows


def risk_error(river, stream):
    stated = {"growth_rate": float(river.growth_rate), "year_class_sd": 0.5}
    found = run_errors(river, river.survey(stream, 300), 1, risk=stated)[1]["run_risk"]
    truth = river.risk(stream, 200, 100, 20, 0.5, 2000)
    chance = found["chance_below"].iloc[0]
    return [{"quantity": "chance_below", "estimate": chance, "truth": truth, "held": np.nan}]


def scores(errors):
    """Bias, RMSE and the share of limits that held the truth, by design and quantity."""
    cases = errors.assign(error=errors["estimate"] - errors["truth"])
    return cases.groupby(["design", "quantity"], sort=False).agg(
        bias=("error", "mean"),
        rmse=("error", lambda error: np.sqrt((error**2).mean())),
        held=("held", "mean"),
    )
