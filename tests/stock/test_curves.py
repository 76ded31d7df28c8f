import numpy as np
import pandas as pd
import pytest
from plain.stock import Stock
from scipy import stats

from finnock.messages import Notes
from finnock.stock.curves.harvest import harvest_outlook
from finnock.stock.curves.least_squares import least_squares
from finnock.stock.curves.reference_points import reference_points
from finnock.stock.curves.summary import Fit, summarise
from finnock.stock.pages.forecasts import hindcast_verdict
from finnock.stock.pages.yields import leading_fit, not_converged

CURVES = {
    "ricker": lambda s: 3 * s * np.exp(-s / 500),
    "beverton_holt": lambda s: 3 * s / (1 + s / 500),
}


def sure(**values):
    values = {"alpha": 3, "beta": 1 / 500, "sigma": 0, "survival": 0} | values
    return {name: np.full(10, float(value)) for name, value in values.items()}


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("survival", [0, 0.3])
def test_reference_points_match_a_search(curve, survival):
    stock = np.linspace(0.01, 2000, 200_000)
    run = CURVES[curve](stock) + survival * stock
    best = (run - stock).argmax()
    searched = [stock[run > stock][-1], stock[best], 1 - stock[best] / run[best]]
    found = reference_points(3, 1 / 500, survival, curve)
    assert list(found.values()) == pytest.approx(searched, rel=1e-4)
    assert list(reference_points(0.6, 1 / 500, survival, curve).values()) == [0, 0, 0]


@pytest.mark.parametrize("curve", CURVES)
def test_least_squares_finds_an_exact_curve(curve):
    stock = np.linspace(50, 1500, 12)
    found = least_squares(stock, CURVES[curve](stock), curve)
    assert found == pytest.approx([3, 1 / 500, 0], abs=1e-6)


def test_without_luck_a_harvest_settles_at_the_closed_form():
    outlook = harvest_outlook(
        sure(survival=0.2), "ricker", {3: 0.3, 4: 0.5}, 300, (250,) * 3, np.random.default_rng(1)
    ).set_index("harvest_rate")[:0.5]
    left = 1 - outlook.index.to_numpy()
    steady = 500 * np.log(3 * left / (1 - 0.2 * left))
    assert outlook["yield"].to_numpy() == pytest.approx(steady / left - steady, rel=1e-3)
    assert outlook["p_above_limit"].tolist() == list(steady >= 250)


def test_the_chance_at_a_harvest_rate_matches_a_long_simulation():
    stock, stream = Stock(3, 1 / 500, 0.2), np.random.default_rng(2)
    draws = sure(survival=0.2, sigma=stock.sigma, phi=stock.phi)
    outlook = harvest_outlook(draws, "ricker", {3: 0.3, 4: 0.5, 5: 0.2}, 300, (300,) * 3, stream)
    true = (stock.history([0.4] * 8000, stream)["spawners"] >= 300).mean()
    assert outlook.set_index("harvest_rate")["p_above_limit"][0.4] == pytest.approx(true, abs=0.03)


def test_a_fit_that_did_not_converge_is_marked_in_every_table_and_never_leads():
    verdict = {"converged": False, "worst_r_hat": 1.2, "least_ess": 9, "divergences": 0}
    verdict |= {"faults": "R-hat", "least_bfmi": 0.1, "max_depth_share": 0, "cautions": "E-BFMI"}
    verdict, notes = pd.DataFrame([verdict]), Notes()
    fit = Fit("A", "integrated", "ricker", 20, np.array([50.0, 900]), sure(), verdict)
    tables = summarise(fit, (250,) * 3, {}, 1, notes)
    assert all("do not publish" in not_converged(table) for table in tables.values())
    assert "DID NOT CONVERGE" in notes.warnings[0]
    assert "A: the integrated fit was hard to sample: E-BFMI" in notes.warnings[1]
    points = tables["reference_points"]
    both = pd.concat([points, points.assign(method="alone", converged=True)])
    assert leading_fit(both)["method"] == "alone"


@pytest.mark.parametrize(("naive", "words"), [(105, "beat the forecast"), (150, "forecast beat")])
def test_the_page_says_which_forecast_won(naive, words):
    row = {"observed": 100, "predicted": 120, "low": 90, "high": 160, "naive": naive}
    assert words in hindcast_verdict(pd.DataFrame([row]), 10)


def test_the_pooled_models_coordinates_leave_each_rivers_prior_normal():
    numpyro = pytest.importorskip("numpyro")
    from finnock.stock.curves.pooled import _river_values

    # The rivers lie along a line in u, so that their differences give the Jacobian.
    u = np.tile(np.linspace(-1, 3, 401), (2, 1))
    data = {"centring": np.full(u.shape, 0.6), "bend": np.full(401, 0.8)}
    means, spreads = np.full(u.shape, 0.4), np.array([[2.0], [0.7]])
    with numpyro.handlers.trace() as sites, numpyro.handlers.substitute(data={"u": u}):
        values = np.asarray(_river_values(means, spreads, data), float)
    slopes = abs(np.gradient(values, u[0], axis=1, edge_order=2))
    expected = (stats.norm.logpdf(values, means, spreads) + np.log(slopes)).sum()
    assert float(sites["rivers"]["fn"].log_factor) == pytest.approx(expected, abs=0.05)
