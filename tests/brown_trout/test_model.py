"""The model's parts against differential equations and plain sums. Nothing here samples."""

from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpyro.infer.util import log_density
from pytest import approx
from scipy import stats
from scipy.integrate import solve_ivp

from finnock.brown_trout.example import TRUTH, simulate_study
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.diagnostics import warn_of_doubtful_parameters
from finnock.brown_trout.model.life_cycle import LifeCycle, beverton_holt, flood_survival
from finnock.brown_trout.model.parameters import varying_rates
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.model.state_space import StateSpaceModel
from finnock.brown_trout.outlook import long_run, validation
from finnock.brown_trout.settings import Calendar, Outlook, Priors, Validation
from finnock.messages import Notes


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
        pd.concat([catches, revisit], ignore_index=True), habitat, velocities, Calendar()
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
        stage("yearling", stage("young", 20, 5), 6),
        stage("adult", adults, 6),
    ]
    assert LifeCycle(TRUTH, 2, False).next_year([20, 9, 6], 7, 6, 0.9, stocked=3) == approx(
        expected
    )


def test_the_samplers_density_is_the_documented_model(design):
    """Between two points, since the sampler leaves out constants."""
    model, stream = StateSpaceModel(design, Priors()), np.random.default_rng(1)

    @jax.jit  # one compilation, where each operation would need its own
    def evaluate(point):
        total, trace = log_density(model, (), {}, point)
        return total, {name: site["value"] for name, site in trace.items()}

    def plain(point):
        sites = {name: np.asarray(value, float) for name, value in evaluate(point)[1].items()}
        value = {p.name: p.value(0.0) for p in model.parameters}
        value |= {
            p.name: p.value(score) for p, score in zip(model.free, sites["scores"], strict=True)
        }
        total, cycles = stats.norm.logpdf(sites["scores"]).sum(), []
        for reach, covariates in enumerate(design.covariates.to_dict("records")):
            own = {rate: sites[f"reach_{rate}"][reach] for rate in varying_rates(design)}
            cycles.append(LifeCycle(value | own, design.emergence_months, False))
            for rate in own:
                mean = np.log(value[rate]) + sum(
                    value[f"{c}_on_{rate}"] * x for c, x in covariates.items()
                )
                total += stats.norm.logpdf((np.log(own[rate]) - mean) / value[f"{rate}_spread"])
        density, cells = sites["density"], design.cells
        for cell in cells.itertuples():
            mean, noise = np.log(10), 1.5
            if not cell.first:
                before = density[:, cell.Index - 1], cells["months"][cell.Index - 1]
                mean = np.log(cycles[cell.reach].next_year(*before, cell.months, cell.velocity))
                noise = [value[f"{stage}_process_noise"] for stage in design.stages]
            total += stats.norm.logpdf(np.log(density[:, cell.Index]), mean, noise).sum()
        chance, size = (
            np.array([value[f"{s}_catchability"] for s in design.stages]),
            value["catch_noise"] ** -2,
        )
        for row in design.catches.to_dict("records"):
            cell = cells.iloc[row["cell"]]
            now = cycles[cell["reach"]].later(
                density[:, row["cell"]], cell["months"], row["months"]
            )
            caught = now * chance * (1 - chance) ** (row["pass"] - 1) * row["area_m2"] / 100
            mean = caught[
                {"0+": [0], "1+": [1], "adult": [2], "older": [1, 2]}[row["age_class"]]
            ].sum()
            total += stats.nbinom.logpmf(row["count"], size, size / (size + mean))
        return total

    points = [model.starting_point(stream) for _ in range(2)]
    points = [{name: jnp.asarray(value) for name, value in point.items()} for point in points]
    ours = [float(evaluate(point)[0]) for point in points]
    assert ours[0] - ours[1] == approx(plain(points[0]) - plain(points[1]), abs=0.02)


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
        fitted, held = validation.split(design, fold, settings, 1)
        latest = catches[fitted].groupby("reach")["cohort"].max()
        assert held.any()
        assert not (catches["cohort"][held] <= catches["reach"][held].map(latest)).any()
        held_reaches += list(set(catches["reach"][held])) * fold.startswith("reaches")
    assert sorted(held_reaches) == design.reaches


def test_scores_by_hand():
    seen = np.expm1([1.0, 2])
    rows = pd.DataFrame(
        {"observed": seen, "median": np.expm1([1.1, 1.9]), "last_year": np.expm1([1.4, 2.4])}
    )
    scores = validation.score(rows.assign(held_out="years", age_class="0+", low=0, high=3))
    assert list(scores.iloc[0, 2:]) == approx([2, 0.1, 0.4, 0.75, 0.5])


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
