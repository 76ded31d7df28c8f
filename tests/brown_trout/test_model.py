"""The model's parts against differential equations and plain sums. Nothing here samples."""

from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
from generators.brown_trout import TRUTH, simulate_study
from hypothesis import given
from hypothesis import strategies as st
from numpyro.infer.util import log_density
from plain import brown_trout as plain
from pytest import approx
from scipy import stats
from scipy.integrate import solve_ivp

from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.diagnostics import warn_of_doubtful_parameters
from finnock.brown_trout.model.fast.lanes import pack_lanes
from finnock.brown_trout.model.life_cycle import LifeCycle, beverton_holt, flood_survival
from finnock.brown_trout.model.parameters import varying_rates
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.model.state_space import StateSpaceModel
from finnock.brown_trout.outlook import long_run
from finnock.brown_trout.outlook.summaries import series
from finnock.brown_trout.settings import Model, Outlook, Priors, Validation
from finnock.brown_trout.validation import folds, scores
from finnock.brown_trout.validation.baselines import predictable
from finnock.brown_trout.validation.prediction import predict
from finnock.messages import Notes

OWN = (*plain.VARYING, *(f"{stage}_level" for stage in plain.STAGES))


def integrated(density, mortality, crowding, months):
    path = solve_ivp(
        lambda _, n: -mortality * n - crowding * n**2,
        (0, months),
        [density],
        rtol=1e-11,
        atol=1e-14,
    )
    return path.y[0, -1]


@pytest.fixture(scope="module")
def design():
    study = simulate_study(reaches=4)
    catches = study["catches"].drop(columns="data_origin").reset_index(drop=True)
    revisit = catches[:6].assign(date=catches["date"][0] + pd.Timedelta(days=45))
    revisit = revisit[:4].assign(age_class=["0+", "0+", "older", "older"])
    velocities = pd.DataFrame({"reach": ["R01", "R02"], "cohort": 2000, "v10": [0.3, 0.6]})
    habitat = study["habitat"].drop(columns="data_origin")
    return make_design(
        pd.concat([catches, revisit], ignore_index=True), habitat, velocities, Model()
    )


@pytest.fixture(scope="module")
def certain(design):
    """A posterior of three equal draws, at the truth."""
    values = {name: np.full(3, float(value)) for name, value in TRUTH.items()}
    posterior = Posterior(
        design,
        values,
        dict.fromkeys(varying_rates(design)),
        np.full((3, 3, len(design.cells)), 8.0),
    )
    return replace(posterior, by_reach=posterior.predicted_rates(design.covariates))


@given(st.floats(0.1, 2000), st.floats(1e-6, 1), st.floats(0, 0.05), st.floats(0.01, 12))
def test_beverton_holt_solves_its_equation(density, mortality, crowding, months):
    assert beverton_holt(density, mortality, crowding, months) == approx(
        integrated(density, mortality, crowding, months), rel=1e-7
    )


def test_flood_survival_away_from_its_rounded_corner():
    assert flood_survival(np.array([0.1, 0.8]), 0.37, 4) == approx([1, np.exp(-4 * 0.43)], abs=1e-6)


def test_a_year_stage_by_stage():
    def stage(name, density, months):
        return integrated(density, TRUTH[f"{name}_mortality"], TRUTH[f"{name}_crowding"], months)

    adults = stage("yearling", 9, 5) + stage("adult", 6, 5)
    fry = stage("emergence", adults * 0.5 * 0.1 * 2000 * 0.8, 2) * np.exp(-4 * (0.9 - 0.37))
    expected = [
        stage("young", fry + 3, 4),
        stage("yearling", stage("young", 20, 5) + TRUTH["immigration"], 6),
        stage("adult", adults, 6),
    ]
    assert LifeCycle(TRUTH, 2, False).next_year([20, 9, 6], 7, 6, 0.9, stocked=3) == approx(
        expected
    )


def plain_density(design, value, sites):
    """Of the scores, and of the logs of reach rates' scores, levels, densities and availability."""
    normal, cells = stats.norm.logpdf, design.cells
    total, reaches = normal(sites["scores"]).sum(), []
    for reach, covariates in enumerate(design.covariates.to_dict("records")):
        own = {name[6:]: site[reach] for name, site in sites.items() if name[6:] in OWN}
        reaches.append(value | own)
        for name, rate in own.items():
            if name.endswith("level"):
                total += normal(np.log(rate), 0, value[f"{name}_spread"])
                continue
            effects = sum(value[f"{c}_on_{name}"] * x for c, x in covariates.items())
            total += normal((np.log(rate / value[name]) - effects) / value[f"{name}_spread"])
    density, noise = sites["density"], [value[f"{s}_process_noise"] for s in plain.STAGES]
    departure = 0
    for cell in cells.itertuples():
        before, logs = cell.Index - (not cell.first), np.log(density[:, cell.Index])
        step = density[:, before], cells["months"][before], cell.months, cell.velocity
        expected = np.log(plain.next_year(reaches[cell.reach], *step))
        centre = expected + value.get("persistence", 0) * departure
        total += (
            normal(logs, np.log(10), 1.5) if cell.first else normal(logs, centre, noise)
        ).sum()
        departure = logs - expected
    available = sites.get("availability", np.ones(len(design.visits)))
    if design.full:
        by_date = value["availability_slope"] * (design.visits["months"] - design.usual_months)
        total += normal(np.log(available), by_date, value["availability_spread"]).sum()
    size = value["catch_noise"] ** -2
    for row in design.catches.to_dict("records"):
        cell, mean = cells.iloc[row["cell"]], 0
        for index in {"0+": [0], "1+": [1], "adult": [2], "older": [1, 2]}[row["age_class"]]:
            stage, start = plain.STAGES[index], density[index, row["cell"]]
            now = plain.left(reaches[cell["reach"]], stage, start, row["months"] - cell["months"])
            chance, there = value[f"{stage}_catchability"], 1 if index else available[row["visit"]]
            mean += there * now * chance * (1 - chance) ** (row["pass"] - 1) * row["area_m2"] / 100
        total += stats.nbinom.logpmf(row["count"], size, size / (size + mean))
    return total


@pytest.mark.parametrize("full", [True, False])
def test_the_samplers_density_is_the_documented_model(design, full):
    """Between two points, since the sampler leaves out constants. The Jacobian is automatic."""
    design, stream = replace(design, full=full), np.random.default_rng(1)
    model = StateSpaceModel(design, Priors())
    seen = model.visits.seen()
    start = model.starting_point(stream)
    used = {name: np.zeros(part.shape, bool) for name, part in start.items()}
    used["states"][:, model.lanes.slot] = True
    if full:
        used["levels"][:] = True
        used["surveys"][model.visits.place] = True

    def logs_and_sites(point):
        total, trace = log_density(model, (seen,), {}, point)
        sites = {name: site["value"] for name, site in trace.items()}
        built = [v.ravel() for n, v in sites.items() if n.endswith(("level", "ability", "density"))]
        return jnp.log(jnp.concatenate(built)), (total, sites)

    evaluate, gaps = jax.jit(jax.jacfwd(logs_and_sites, has_aux=True)), []
    for _ in range(2):
        moved = model.starting_point(stream)
        idle = {name: start[name] for name in ("states", "surveys") if name in start}
        moved |= {name: np.where(used[name], moved[name], part) for name, part in idle.items()}
        with jax.enable_x64(True):
            slopes, (total, sites) = jax.device_get(evaluate(moved))
        jacobian = np.hstack([slopes[name][:, marks] for name, marks in used.items()])
        value = {p.name: p.value(0.0) for p in model.top.parameters}
        value |= {p.name: p.value(z) for p, z in zip(model.top.free, sites["scores"], strict=True)}
        gaps.append(total - plain_density(design, value, sites) - np.linalg.slogdet(jacobian)[1])
    assert gaps[0] == approx(gaps[1], abs=1e-3)


def test_a_forecast_keeps_part_of_the_last_departure(certain):
    values = certain.values | {f"{stage}_process_noise": np.zeros(3) for stage in plain.STAGES}
    design = replace(certain.design, cells=certain.design.cells.assign(months=7, velocity=0))
    posterior = replace(certain, values=values, design=replace(design, usual_months=7))
    table = series(posterior, 1, np.random.default_rng(1)).query("kind == 'forecast'")
    own = TRUTH | {rate: draws[0, 0] for rate, draws in certain.by_reach.items()}
    expected = plain.next_year(own, [8, 8, 8], 7, 7, 0)
    assert list(table["median"][:3]) == approx(expected * (8 / expected) ** TRUTH["persistence"])


def test_reaches_at_their_predicted_rates_are_as_predicted(certain):
    floods = long_run.flood_futures(certain, np.random.default_rng(1))
    assert list(long_run.diagnose_reaches(certain, floods)["ratio_median"]) == [1] * 4
    harsher = certain.by_reach | {
        "adult_mortality": certain.by_reach["adult_mortality"] * [1, 3, 1, 1]
    }
    verdicts = long_run.diagnose_reaches(replace(certain, by_reach=harsher), floods)["verdict"]
    assert list(verdicts) == ["as predicted", "fewer", "as predicted", "as predicted"]


def test_a_what_if_is_the_reach_with_that_habitat(certain, design):
    floods = long_run.flood_futures(certain, np.random.default_rng(1))
    settings = Outlook(scenarios={"none": {}, "cover": {"covariates": {"Shelter": 1.5}}})
    table = long_run.what_ifs(certain, floods, settings, Notes()).set_index("scenario")
    assert set(table.loc["none", "median"]) == {0}
    changed = design.covariates.assign(
        shelter=design.covariates["shelter"] + 1.5 / design.covariate_scales["shelter"]
    )
    with_it, without = (
        long_run.settled_density(certain, certain.predicted_rates(c), floods)[0]
        for c in (changed, design.covariates)
    )
    assert list(table.loc["cover", "median"][1:]) == approx(with_it / without - 1)


def test_folds_never_fit_what_they_predict(design):
    settings, catches = Validation(), design.catches
    held_reaches = []
    for fold in settings.cross_validation.folds():
        fitted, held = folds.split(design, fold, settings, 1)
        latest = catches[fitted].groupby("reach")["cohort"].max()
        assert held.any()
        assert not (catches["cohort"][held] <= catches["reach"][held].map(latest)).any()
        if fold.startswith("reaches"):
            held_reaches += set(catches["reach"][held])
    assert sorted(held_reaches) == design.reaches


def test_scores_by_hand():
    logs = {
        "observed": [1, 2],
        "forecast": [1.1, 1.9],
        "last_year": [1.4, 2.4],
        "reach_mean": [1.2, 1.8],
    }
    rows = np.expm1(pd.DataFrame(logs)).assign(reach="A", year=[1, 2], low=0, high=3)
    found = scores.score(rows.assign(held_out="years", age_class="0+"))
    assert list(found.iloc[0, 2:9]) == approx([2, 0.1, 0.4, 0.75, 0.5, 0.2, 0.5])


def test_shifts_are_ranges_of_medians_in_standard_deviations():
    middle = np.array([0, 0.5, 1.5])
    rows = pd.DataFrame(
        {"fold": ["years_1", "years_2", "reaches_1"], "parameter": "a", "mean": middle}
    )
    rows = rows.assign(score_median=middle, score_low=middle - 0.8225, score_high=middle + 0.8225)
    assert list(scores.parameter_shifts(rows).iloc[0, 4:]) == approx([3, 1, np.nan], nan_ok=True)


def test_a_low_catchability_and_a_clash_with_the_prior_are_warned_of(design):
    parameters = pd.DataFrame(
        [
            ("young_catchability", 0.03, 0.55, -5.3),
            ("adult_catchability", 0.73, 0.55, 1.1),
            ("catch_noise", 0.7, 0.15, 2.2),
        ],
        columns=["parameter", "mean", "prior_median", "score_median"],
    )
    doubtful, sound = Notes(), Notes()
    warn_of_doubtful_parameters(parameters, design, doubtful)
    warn_of_doubtful_parameters(parameters[1:], design, sound)
    low, clash = doubtful.warnings
    assert "only 3% of 0+ fish" in low
    assert ": young_catchability (0.03, prior 0.55)." in clash
    assert sound.warnings == []


def test_short_series_share_a_lane():
    cells = pd.DataFrame({"reach": [0, 0, 0, 0, 1, 1, 2], "months": 7.0, "velocity": 0.0})
    lanes = pack_lanes(cells.assign(first=cells["reach"].diff() != 0))
    assert list(lanes.slot) == [0, 2, 4, 6, 1, 3, 5]
    assert list(lanes.year_before(np.arange(8), np)) == [0, 1, 0, 1, 2, 5, 4, 7]


def test_a_new_reach_is_predicted_from_its_catch_the_year_before(certain):
    """Without noise, and with catches so large that they fix the density."""
    exact = {name: np.full(3, 1e-9) for name in TRUTH if name.endswith(("spread", "noise"))}
    catches = certain.design.catches.assign(area_m2=1e8)
    chance = catches["age_class"].map({"0+": 0.5, "1+": 0.65, "adult": 0.72, "older": 0.7})
    catches["count"] = 8e6 * chance * (1 - chance) ** (catches["pass"] - 1)
    design = replace(certain.design, catches=catches)
    flat = {"persistence": np.zeros(3), "availability_slope": np.zeros(3)}
    varied = certain.density * np.linspace(0.5, 2, len(design.cells))
    posterior = replace(
        certain, design=design, values=certain.values | exact | flat, density=varied
    )

    rows = predictable(design, catches["reach"] == "R03")
    rows = rows[rows["cell"] == rows["cell"][rows["cell"] == rows["from_cell"] + 1].min()]
    table = predict("reaches_1", design, posterior, rows.reset_index(drop=True), seed=1)

    cell = rows["cell"].iloc[0]
    rates = TRUTH | {rate: draws[0, 2] for rate, draws in certain.by_reach.items()}
    start, end = design.cells["months"][[cell - 1, cell]]
    density = plain.next_year(rates, [8, 8, 8], start, end, design.cells["velocity"][cell])
    caught_in_two_passes = 1 - (1 - np.array([0.5, 0.65, 0.72])) ** 2
    assert list(table["median"]) == approx(density * caught_in_two_passes, rel=0.01)
