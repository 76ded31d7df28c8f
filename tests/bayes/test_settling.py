"""Warm-up, retries and threads, on a normal posterior with very unequal scales."""

from dataclasses import replace

import numpy as np
import pytest

from finnock.bayes import compiled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.settings import Sampler
from finnock.bayes.settling import flat, settle

numpyro = pytest.importorskip("numpyro")
pytestmark = pytest.mark.xdist_group("normal_posterior")

MEAN = np.array([50.0, -1.0])
SD = np.array([20.0, 0.05])
CORRELATION = 0.9
COVARIANCE = np.outer(SD, SD) * np.array([[1, CORRELATION], [CORRELATION, 1]])
LONE_SD = 3.0
DATA = {"mean": MEAN}


def normal_model(data):
    numpyro.sample("pair", numpyro.distributions.MultivariateNormal(data["mean"], COVARIANCE))
    numpyro.sample("lone", numpyro.distributions.Normal(0, LONE_SD))


NUTS = CompiledNuts(
    normal_model, Sampler(warmup=500, draws=150, target_accept=0.8), dense_mass=(("pair",),)
)


def sample(nuts):
    def far_off(stream):
        return {"pair": stream.normal(size=2), "lone": stream.normal()}

    return nuts.sample(DATA, np.random.default_rng(1), far_off)


def settled(chains, judged=lambda chains: chains.draws, **options):
    return settle(NUTS, chains, DATA, judged, np.random.default_rng(2), **options)


def assert_is_the_posterior(chains):
    """Within four standard errors of 400 effective draws."""
    draws = flat(chains)
    assert (draws["pair"].mean(axis=0) - MEAN) / SD == pytest.approx([0, 0], abs=0.2)
    assert draws["pair"].std(axis=0) == pytest.approx(SD, rel=0.14)
    assert np.corrcoef(draws["pair"].T)[0, 1] == pytest.approx(CORRELATION, abs=0.04)
    assert draws["lone"].std() == pytest.approx(LONE_SD, rel=0.14)


@pytest.fixture(scope="module")
def short_run():
    return sample(NUTS)


def test_warm_up_learns_the_covariance_and_doubles_a_dense_groups(short_run):
    inverse_mass = short_run.state.inverse_mass
    for chain in (0, 1):
        assert inverse_mass["lone",][chain] == pytest.approx([LONE_SD**2], rel=1e-3)
        assert inverse_mass["pair",][chain] == pytest.approx(2 * COVARIANCE, rel=0.15)


def test_warm_up_shortens_the_step_for_a_higher_target(short_run):
    careful = sample(replace(NUTS, sampler=Sampler(warmup=500, draws=20, target_accept=0.98)))
    # Leapfrog is stable below 2 / frequency, and the doubled covariance makes that √2.
    assert 0.7 < np.exp(short_run.state.log_step[0]) < 2**0.5
    assert np.all(careful.state.log_step < short_run.state.log_step - 0.5)


def test_too_few_draws_are_added_to_until_they_are_enough(short_run):
    fit = settled(short_run, most=10)
    assert fit.converged
    assert set(fit.remedies) == {"150 more draws a chain"}
    assert fit.chains.draws_per_chain == 150 * (1 + fit.retries)
    assert np.array_equal(fit.chains.draws["pair"][:, :150], short_run.draws["pair"])
    assert fit.verdict["cautions"].iloc[0] == ""
    assert_is_the_posterior(fit.chains)
    assert settled(fit.chains).remedies == ()


def test_divergent_draws_are_replaced_by_ones_with_shorter_steps(short_run):
    too_long = short_run.with_shorter_steps(3)
    divergent = NUTS.resume(too_long, DATA, np.random.default_rng(3), 0, 1000)
    fit = settled(divergent, most=6)
    assert fit.remedies[0] == f"shorter steps after {divergent.divergences:,} divergences"
    assert fit.converged
    assert fit.chains.statistics["diverging"].mean() <= 0.001
    assert_is_the_posterior(fit.chains)


def test_chains_that_never_meet_are_given_up(short_run):
    def apart(chains):
        return {"lone": chains.draws["lone"] + np.array([[0], [10]])}

    fit = settled(short_run, apart, most=2)
    assert (fit.converged, fit.retries) == (False, 2)


def test_one_thread_runs_one_chain_at_a_time_to_the_same_draws(short_run, monkeypatch):
    program = compiled._program(normal_model, (), NUTS.dense_mass, 2)
    chains_at_once = set()

    def watched(*arguments):
        state, block = program(*arguments)
        is_working = np.asarray(block.statistics["n_steps"]).max(axis=1) > 1
        chains_at_once.add(is_working.sum())
        return state, block

    monkeypatch.setattr(compiled, "_program", lambda *_: watched)
    in_turns = sample(replace(NUTS, threads=1))
    assert chains_at_once == {1}
    np.testing.assert_equal(in_turns.draws, short_run.draws)
