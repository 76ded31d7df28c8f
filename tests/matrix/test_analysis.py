"""Awkward matrices against closed forms, and random ones against numerical derivatives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from finnock.matrix import MatrixBatch, MatrixModel, analyse


def analysed(survival, fertility):
    result = analyse(MatrixModel(survival, fertility))
    values = {name: value for name, value in vars(result).items() if name != "undefined"}
    assert {name for name, value in values.items() if np.isnan(value).any()} == set(
        result.undefined
    )
    return result


def test_periodic_bernardelli_beetle():
    result = analysed([[0, 0, 0], [1 / 2, 0, 0], [0, 1 / 3, 0]], [[0, 0, 48], [0] * 3, [0] * 3])
    assert (result.growth_rate, result.r0, result.generation_time) == approx((2, 8, 3))
    assert result.damping_ratio == approx(1)
    assert result.stable_stages == approx(np.array([24, 6, 1]) / 31)
    assert result.reproductive_values == approx([1, 4, 24])


@pytest.mark.parametrize("excess", [0, 1e-12, -1e-9, 1e-6])
def test_generation_time_at_lambda_one_is_the_mean_age_of_parents(excess):
    result = analysed([[0, 0], [0.5, 0]], [[0.25, 1.5 + excess], [0, 0]])
    assert result.generation_time == approx(0.25 * 1 + 0.75 * 2, abs=1e-5)


def test_reducible_with_a_stage_after_breeding():
    result = analysed([[0, 0], [0.5, 0.2]], [[2, 0], [0, 0]])
    assert (result.growth_rate, result.r0, result.damping_ratio) == approx((2, 2, 10))
    assert list(result.reproductive_values) == [1, 0]
    assert result.stable_stages == approx(np.array([1.8, 0.5]) / 2.3)


def test_reducible_with_a_weak_source_upstream():
    result = analysed([[0, 0], [0.1, 0]], [[0.5, 0], [0, 2]])
    assert list(result.stable_stages) == [0, 1]
    assert result.reproductive_values == approx([1, 15])


def test_parts_that_tie_have_no_single_stable_distribution():
    result = analysed([[0, 0], [0.1, 0]], [[2, 0], [0, 2]])
    assert result.growth_rate == 2
    assert "same growth rate" in result.undefined["stable_stages"]


def test_offspring_that_enter_several_stages():
    result = analysed([[0, 0], [0.5, 0.5]], [[0, 2], [0, 1]])
    # A newborn of stage 1 spends one step as a breeder, and one of stage 2 spends two.
    assert result.r0 == approx(2 * 1 + 1 * 2)
    assert result.growth_rate == approx(2)
    assert result.generation_time == approx(2)


def test_a_breeding_stage_that_nobody_leaves():
    result = analysed([[0, 0], [0.5, 1]], [[0, 4], [0, 0]])
    assert result.growth_rate == approx(2)
    assert set(result.undefined) == {"r0", "generation_time", "fundamental"}
    assert result.fundamental[0, 0] == 1


def test_a_barren_stage_that_nobody_leaves():
    result = analysed([[0, 0], [0.5, 1]], [[0.5, 0], [0, 0]])
    assert (result.growth_rate, result.r0) == approx((1, 0.5))
    assert "outside the breeding cycle" in result.undefined["generation_time"]


def test_no_path_to_breeding():
    result = analysed([[0.3, 0], [0, 0.1]], [[0, 5], [0, 0]])
    assert (result.growth_rate, result.r0) == (0.3, 0)
    assert "no newborn has a path" in result.undefined["generation_time"]


def test_certain_extinction():
    result = analysed([[0, 0], [0.5, 0]], np.zeros((2, 2)))
    assert result.growth_rate == 0
    assert "dies out" in result.undefined["elasticity"]


@pytest.mark.parametrize(
    ("survival", "fertility", "message"),
    [
        ([[0.7, 0], [0.7, 0]], np.zeros((2, 2)), "above 1"),
        ([[0.5]], [[-1]], "not negative"),
        ([[np.nan]], [[1]], "finite"),
        ([[0.5, 0]], [[1, 0]], "square"),
        ([[0.5]], np.zeros((2, 2)), "same size"),
    ],
)
def test_a_faulty_model_is_an_exception(survival, fertility, message):
    with pytest.raises(ValueError, match=message):
        MatrixModel(survival, fertility)


@given(st.integers(0, 10**6), st.integers(2, 6))
def test_sensitivities_are_derivatives(seed, size):
    random = np.random.default_rng(seed)
    survival, fertility = random.random((size, size)) / size, random.random((size, size))
    row, column = random.integers(size, size=2)
    nudge = np.zeros((size, size))
    nudge[row, column] = 1e-6
    up, down = (max(abs(np.linalg.eigvals(survival + fertility + d))) for d in (nudge, -nudge))
    result = analysed(survival, fertility)
    assert result.sensitivity[row, column] == approx((up - down) / 2e-6, rel=1e-5)
    assert result.elasticity.sum() == approx(1)


@given(st.integers(0, 10**6), st.integers(2, 6), st.booleans())
def test_a_batch_agrees_with_its_models_one_by_one(seed, size, forward_only):
    random = np.random.default_rng(seed)
    targets, origins = np.nonzero(np.tri(size) if forward_only else np.ones((size, size)))
    survival = random.random((len(origins), 12)) * (random.random((len(origins), 12)) < 0.6) / size
    fertility = random.exponential(3, (size, 12)) * (random.random((size, 12)) < 0.5)
    batch = MatrixBatch(origins, targets, survival, fertility)
    rates = batch.growth_rates()
    times, births = batch.generation_times(rates), batch.elasticities(rates)[1]
    for variant in range(12):
        single = analyse(batch.model(variant))
        assert (rates[variant], batch.r0()[variant]) == approx((single.growth_rate, single.r0))
        assert times[variant] == approx(single.generation_time, nan_ok=True)
        if np.isfinite(times[variant]):
            share = fertility[:, variant] / single.growth_rate * single.sensitivity[0]
            assert births[:, variant] == approx(share, abs=1e-7)
