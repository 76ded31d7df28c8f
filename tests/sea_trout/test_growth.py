import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import curve_fit
from statsmodels.formula.api import ols
from support import reference

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.growth.sex_effect import compare_sexes
from finnock.sea_trout.growth.von_bertalanffy import fit_growth
from finnock.sea_trout.scales.notations import format_reading
from finnock.sea_trout.scales.reading import Reading
from finnock.sea_trout.settings import Eggs


def bertalanffy(age, linf, k, t0):
    return linf * (1 - np.exp(-k * (age - t0)))


@pytest.mark.parametrize(
    "peer", list(reference("peers/growth_fits").itertuples()), ids=lambda p: p.group
)
def test_no_worse_than_r_nlslm(field, peer):
    data = pd.read_csv(field / "length_at_age" / f"{peer.file}.csv")
    labels = [column for column in ("species", "lake", "era", "sex") if column in data]
    data = data[data[labels].agg(" ".join, axis=1) == peer.group] if labels else data
    fit = fit_growth(data["age"], data["tl" if "tl" in data else "fl"])
    assert fit.n == peer.n
    assert float(f"{fit.rss:.7g}") <= peer.rss
    if peer.k < 1e-4:
        assert fit.status == "straight_line"
    else:
        assert (fit.linf, fit.k, fit.t0) == approx((peer.linf, peer.k, peer.t0), rel=1e-3)
        assert (fit.se_linf, fit.se_k, fit.se_t0) == approx(
            (peer.se_linf, peer.se_k, peer.se_t0), rel=2e-3
        )


def test_agrees_with_scipy_curve_fit():
    random = np.random.default_rng(1)
    ages = random.integers(1, 9, 200)
    lengths = bertalanffy(ages, 800, 0.3, 0.2) + random.normal(0, 30, 200)
    theirs, covariance = curve_fit(bertalanffy, ages, lengths, [800, 0.3, 0.2])
    fit = fit_growth(ages, lengths)
    assert fit.status == "ok"
    assert (fit.linf, fit.k, fit.t0) == approx(theirs, rel=1e-5)
    assert (fit.se_linf, fit.se_k, fit.se_t0) == approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@pytest.mark.parametrize(
    ("ages", "lengths", "status", "at_three"),
    [
        ([2, 3, 4, 5], [300, 400, 500, 600], "straight_line", 400),
        ([2, 3, 4], [300, 380, 520], "straight_line", 400),
        ([2, 2, 4], [290, 310, 500], "two_ages", 400),
        ([3, 3], [390, 410], "one_age", 400),
        ([2, 3, 4], [420, 400, 380], "no_growth", 400),
        ([2, 3, 4, 5], [200, 400, 400, 400], "plateau", 399.1),
    ],
)
def test_samples_that_make_a_free_fit_run_off(ages, lengths, status, at_three):
    fit = fit_growth(ages, lengths)
    assert fit.status == status
    assert fit.length([3])[0] == approx(at_three, abs=0.1)


def test_a_curve_that_would_shrink_a_spawner_is_anchored_at_zero():
    assert fit_growth([3, 4], [200, 600]).length([2])[0] == approx(-200)
    fit = fit_growth([3, 4], [200, 600], youngest_spawning=2)
    assert (fit.status, fit.t0) == ("anchored", 0)
    assert fit.length([2])[0] == approx(2 * (3 * 200 + 4 * 600) / (9 + 16))


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.text("WIS", max_size=5), st.integers(60, 1500)),
        min_size=1,
        max_size=6,
    )
)
def test_spawners_always_have_a_positive_length(sample):
    fish = pd.DataFrame(
        [(format_reading(Reading(s, m)), s + len(m), float(size)) for s, m, size in sample],
        columns=["age_formula", "total_age", "length"],
    ).assign(id="a", river="R", year=2020, smolt_age_imputed=False)
    years = rebuild_histories(fish, growth_fits(fit_rivers(fish, Notes())), Eggs())
    spawning = years[years["stage"].str.startswith("SM")]
    assert (spawning[["length", "eggs"]] > 0).all(axis=None)
    assert not (years["length"] <= 0).any()


def test_ancova_matches_formulas_and_is_not_fooled_by_uneven_rivers():
    random = np.random.default_rng(2)
    big = np.arange(400) < 200
    fish = pd.DataFrame({"river": np.where(big, "A", "B"), "total_age": random.integers(2, 6, 400)})
    fish["sex"] = np.where(random.random(400) < np.where(big, 0.8, 0.2), "M", "F")
    fish["length"] = 100 * fish["total_age"] + 150 * big + random.normal(0, 30, 400)
    notes = Notes()
    length, weight = compare_sexes(
        fish.assign(weight=np.nan, smolt_age_imputed=False), notes
    ).itertuples()
    crossed = ols("length ~ total_age * sex", fish).fit(cov_type="HC3", use_t=True)
    assert length.p_slopes == approx(crossed.pvalues["total_age:sex[T.M]"])
    terms = fish.assign(male=1.0 * (fish["sex"] == "M")).eval("male_age = male * total_age")
    size, *sex_terms = (
        ols(f"{name} ~ total_age * river", terms).fit().resid.to_numpy()
        for name in ("length", "male", "male_age")
    )
    scores = size * np.array(sex_terms)
    statistic = scores.sum(axis=1) @ np.linalg.solve(scores @ scores.T, scores.sum(axis=1))
    assert length.p_within_rivers == approx(np.exp(-statistic / 2))  # χ² with two degrees
    assert length.p_levels < 1e-6
    assert not notes.warnings
    assert weight.status != "ok"


def test_uneven_variance_does_not_pass_for_a_difference_between_the_sexes():
    """Males are few and old, and old fish vary most. Plain errors cry wolf in a sixth of these."""
    random = np.random.default_rng(8)
    p_values = []
    for _ in range(100):
        age = random.choice([2, 3, 4, 5, 6], 400, p=[0.4, 0.3, 0.15, 0.1, 0.05])
        fish = pd.DataFrame({"total_age": age, "river": random.choice(["A", "B"], 400)})
        fish["sex"] = np.where(random.random(400) < 0.02 * age**2, "M", "F")
        fish["weight"] = 600 * (age - 1) * random.gamma(16, 1 / 16, 400)
        tests = compare_sexes(fish.assign(length=np.nan, smolt_age_imputed=False), Notes())
        p_values.append(tests.loc[1, ["p_slopes", "p_levels", "p_within_rivers"]].to_numpy(float))
    assert 0.01 < (np.array(p_values) < 0.05).mean() < 0.1
