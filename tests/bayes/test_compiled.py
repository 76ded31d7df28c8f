import numpy as np
import pytest

from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.diagnostics import summarised
from finnock.bayes.settings import Sampler

numpyro = pytest.importorskip("numpyro")
traced = []


def counts_model(data):
    traced.append(1)
    rate = numpyro.sample("rate", numpyro.distributions.Gamma(2.0, 1.0))
    numpyro.sample("counts", numpyro.distributions.Poisson(rate), obs=data["counts"])


def test_one_program_gives_the_conjugate_posterior_of_each_data_set():
    nuts = CompiledNuts(counts_model, Sampler(warmup=250, draws=2030))
    few, many = {"counts": np.array([3, 5, 4])}, {"counts": np.array([9, 12, 7])}

    def first_fit():
        return nuts.sample(few, np.random.default_rng(1), lambda stream: {"rate": stream.normal()})

    first = first_fit()
    compilings = len(traced)
    second = nuts.resume(first, many, np.random.default_rng(2), 50, 2030)
    for fit, shape in ((first, 14), (second, 30)):
        rate = fit.draws["rate"]
        assert (rate.shape, rate.dtype) == ((2, 2030), np.float64)
        assert rate.mean() == pytest.approx(shape / 4, rel=0.03)
        assert rate.std() == pytest.approx(shape**0.5 / 4, rel=0.08)
    assert np.array_equal(first.state.log_step, second.state.log_step)
    assert np.array_equal(first_fit().draws["rate"], first.draws["rate"])
    assert len(traced) == compilings


def test_limits_hold_the_level_asked_for():
    assert summarised(np.arange(1001), level=0.95) == pytest.approx(
        {"median": 500, "low": 25, "high": 975}
    )
