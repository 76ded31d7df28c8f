"""The verdict on invented chains: independent normal draws, spoiled in one way at a time."""

from unittest.mock import Mock

import numpy as np
import pytest
from scipy.signal import lfilter

from finnock.bayes.diagnostics import convergence, summary_table, warn_of_poor_sampling
from finnock.bayes.settling import settle
from finnock.messages import Notes

pytest.importorskip("arviz")
SHAPE = (2, 4000)


def normal(seed=1):
    return np.random.default_rng(seed).normal(size=SHAPE)


def autocorrelated(correlation):
    """AR(1): its effective size is n (1 - ρ) / (1 + ρ), and its E-BFMI is 2 (1 - ρ)."""
    return lfilter([1], [1, -correlation], normal(2))


def first_draws(count):
    return np.arange(np.prod(SHAPE)).reshape(SHAPE) < count


def verdict_on(draws, **spoiled):
    healthy = {"diverging": first_draws(0), "energy": normal(3), "n_steps": np.full(SHAPE, 511)}
    return convergence(summary_table({"x": draws}), healthy | spoiled)


def test_independent_draws_pass():
    verdict = verdict_on(normal()).iloc[0]
    assert (verdict["converged"], verdict["faults"], verdict["cautions"]) == (True, "", "")
    assert verdict["least_ess"] == pytest.approx(8000, rel=0.15)
    assert verdict["least_bfmi"] == pytest.approx(2, rel=0.05)


def test_chains_apart_fail_on_r_hat():
    verdict = verdict_on(normal() + np.array([[0], [0.5]])).iloc[0]
    # Four half chains, whose means are 0.25 from the middle.
    assert verdict["worst_r_hat"] == pytest.approx(np.sqrt(1 + 0.25**2 * 4 / 3), abs=0.01)
    assert not verdict["converged"]
    assert "R-hat is above 1.01 for x" in verdict["faults"]


def test_effective_draws_are_those_of_the_closed_form():
    verdict = verdict_on(autocorrelated(0.5)).iloc[0]
    assert verdict["least_ess"] == pytest.approx(8000 * 0.5 / 1.5, rel=0.15)


def test_slow_chains_fail_on_effective_draws():
    verdict = verdict_on(autocorrelated(0.95)).iloc[0]
    assert not verdict["converged"]
    assert "under 400 effective draws of x" in verdict["faults"]


def test_draws_that_are_not_numbers_fail():
    assert not verdict_on(np.full(SHAPE, np.nan))["converged"].iloc[0]


@pytest.mark.parametrize(
    ("count", "converged", "words"),
    [
        (1, True, "The fit converged, with 1 stray divergence."),
        (8, True, "The fit converged, with 8 stray divergences."),
        (9, False, "THE FIT DID NOT CONVERGE: the sampler had 9 divergences."),
    ],
)
def test_up_to_one_divergence_in_a_thousand_draws_is_a_stray(count, converged, words):
    verdict = verdict_on(normal(), diverging=first_draws(count))
    assert verdict[["converged", "divergences"]].iloc[0].tolist() == [converged, count]
    notes = Notes()
    warn_of_poor_sampling(verdict, "stock", notes)
    (warning,) = notes.warnings
    assert warning.startswith(words)


@pytest.mark.parametrize(
    ("count", "draws", "remedies"),
    [
        (8, normal(), ()),
        (9, normal(), ("shorter steps after 9 divergences",)),
        (8, autocorrelated(0.95), ("4,000 more draws a chain",)),
    ],
)
def test_strays_are_no_reason_to_try_again(count, draws, remedies):
    def chains_with(divergences):
        statistics = {"diverging": first_draws(divergences), "energy": normal(3)}
        statistics["n_steps"] = np.full(SHAPE, 7)
        return Mock(statistics=statistics, divergences=divergences, draws_per_chain=SHAPE[1])

    chains = chains_with(count)
    nuts = Mock()
    nuts.resume.return_value = chains.followed_by.return_value = chains_with(0)
    fit = settle(nuts, chains, None, lambda _: {"x": draws}, np.random.default_rng(1), most=1)
    assert fit.remedies == remedies
    assert nuts.resume.call_count == len(remedies)


def test_slow_energy_in_one_chain_and_deep_trees_are_warned_of_but_pass():
    energy = np.stack([normal(3)[0], autocorrelated(0.9)[1]])
    verdict = verdict_on(normal(), energy=energy, n_steps=np.where(first_draws(400), 1023, 7))
    assert verdict["least_bfmi"].iloc[0] == pytest.approx(0.2, rel=0.2)
    assert verdict["converged"].iloc[0]
    notes = Notes()
    warn_of_poor_sampling(verdict, "stock", notes)
    (warning,) = notes.warnings
    assert "E-BFMI" in warning
    assert "5% of draws reached the greatest tree depth" in warning
