import numpy as np
import pandas as pd
import pytest
from scipy import stats
from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.curves.alone import fit_alone
from finnock.stock.fits import fit_rivers_alone

CURVES = {
    "ricker": lambda alpha, peak, s: alpha * s * np.exp(-s * alpha / (np.e * peak)),
    "beverton_holt": lambda alpha, peak, s: alpha * s / (1 + s * alpha / peak),
}
LEVELS = [0.025, 0.5, 0.975]


def simulated_pairs(curve, broods, stream, alpha=3, peak=600, sigma=0.3):
    stock = np.linspace(80, 900, broods)
    recruits = CURVES[curve](alpha, peak, stock) * stream.lognormal(0, sigma, broods)
    return pd.DataFrame({"river": "A", "stock": stock, "recruits": recruits, "survival": 0})


@pytest.mark.parametrize("curve", CURVES)
def test_the_draws_match_the_posterior_summed_over_all_three_parameters(curve):
    pairs = simulated_pairs(curve, 8, np.random.default_rng(5))
    fit = fit_alone(pairs, curve, 1)

    log_alpha, log_peak, log_sigma = np.mgrid[-1:6:80j, -1.5:4:90j, -2.8:0.6:25j]
    alpha, peak = np.exp(log_alpha), np.exp(log_peak) * pairs["recruits"].median()
    expected = CURVES[curve](alpha[..., None], peak[..., None], pairs["stock"].to_numpy())
    residuals = np.log(pairs["recruits"].to_numpy() / np.maximum(expected, 1e-100))
    density = stats.norm.logpdf(residuals, 0, np.exp(log_sigma)[..., None]).sum(-1)
    density -= ((log_alpha - 1.5) ** 2 + log_peak**2 + 4 * (log_sigma - np.log(0.35)) ** 2) / 2
    log_beta = np.log(alpha / peak) - (curve == "ricker")
    for name, logs in {"alpha": log_alpha, "beta": log_beta, "sigma": log_sigma}.items():
        mean = np.average(logs, weights=np.exp(density))
        sd = np.average((logs - mean) ** 2, weights=np.exp(density)) ** 0.5
        assert np.log(fit.draws[name]).mean() == pytest.approx(mean, abs=0.05 * sd)
        assert np.log(fit.draws[name]).std() == pytest.approx(sd, rel=0.04)
    assert fit.converged
    assert fit.prior_led


def test_the_grid_matches_the_sampler():
    numpyro = pytest.importorskip("numpyro")
    from finnock.bayes.compiled import CompiledNuts
    from finnock.bayes.sampling import prepare_jax
    from finnock.bayes.settings import Sampler
    from finnock.bayes.settling import flat
    from finnock.stock.curves.sites import curve_parameters, log_curve

    def model(data, curve):
        log_alpha, log_peak, sigma = curve_parameters()
        expected = log_curve(log_alpha, log_peak, data["stock"], curve)
        numpyro.sample("recruits", numpyro.distributions.Normal(expected, sigma), obs=data["logs"])

    prepare_jax()
    stream = np.random.default_rng(5)
    pairs = simulated_pairs("ricker", 20, stream)
    scale = pairs["recruits"].median()
    stock, recruits = pairs[["stock", "recruits"]].to_numpy().T / scale
    start = {"log_alpha": 1.0, "log_peak": 0.0, "sigma": -1.0}
    nuts = CompiledNuts(model, Sampler(warmup=300), ("ricker",), name="reference", threads=1)
    data = {"stock": stock, "logs": np.log(recruits)}
    sampled = flat(nuts.sample(data, stream, lambda _: start))
    sampled["alpha"] = np.exp(sampled["log_alpha"])
    sampled["beta"] = sampled["alpha"] / np.exp(sampled["log_peak"] + 1) / scale
    draws = fit_alone(pairs, "ricker", 1).draws
    for name in ("alpha", "beta", "sigma"):
        reference = np.quantile(sampled[name], LEVELS)
        assert np.quantile(draws[name], LEVELS) == pytest.approx(reference, rel=0.04)


@pytest.mark.parametrize("curve", CURVES)
def test_limits_hold_a_simulated_truth(curve):
    stream = np.random.default_rng(3)
    held = []
    for seed in range(100):
        alpha, sigma = stream.lognormal([1.5, np.log(0.35)], [0.7, 0.5])
        draws = fit_alone(simulated_pairs(curve, 20, stream, alpha, 600, sigma), curve, seed).draws
        beta = alpha / 600 / (np.e if curve == "ricker" else 1)
        for name, true in {"alpha": alpha, "beta": beta, "sigma": sigma}.items():
            held.append(0.025 < (draws[name] < true).mean() < 0.975)
    assert 0.9 < np.mean(held) < 0.99


@pytest.mark.parametrize("curve", CURVES)
def test_the_grid_narrows_to_a_curve_that_the_broods_fix_closely(curve):
    pairs = simulated_pairs(curve, 60, np.random.default_rng(1), sigma=0.005)
    alphas = fit_alone(pairs, curve, 1).draws["alpha"]
    assert np.quantile(alphas, LEVELS) == pytest.approx([3] * 3, rel=0.02)


def test_a_rivers_results_do_not_depend_on_the_other_rivers():
    pairs = simulated_pairs("ricker", 8, np.random.default_rng(1)).drop(columns="survival")
    pairs["year"] = range(2000, 2008)
    studies = [pairs.assign(river="B"), pd.concat([pairs, pairs.assign(river="B")])]
    one, both = (fit_rivers_alone(assessed(pairs=p)[0], "ricker", 1, Notes()) for p in studies)
    for name, table in both.items():
        assert table.query("river == 'B'").reset_index(drop=True).equals(one[name])
    assert both["reference_points"]["alpha"].nunique() == 2
