"""Good and bad years in the limits from the run."""

import numpy as np
import pandas as pd
import pytest
from in_process import run_study
from pytest import approx
from releases import RELEASES, WIDENED_LIMITS
from scipy.stats import norm

from finnock.messages import Notes
from finnock.sea_trout.run import year_classes
from finnock.sea_trout.run.analysis import analyse_runs
from finnock.sea_trout.run.limits import widened
from finnock.sea_trout.settings import RunSettings


def two_ages(older_by_year, fish_a_year=200):
    """First spawners of one length, of which this share is a year older."""
    rows = [
        {"year": year, "age_formula": "2.2+" if fish < share * fish_a_year else "2.1+"}
        for year, share in enumerate(older_by_year, 2001)
        for fish in range(fish_a_year)
    ]
    return pd.DataFrame(rows).assign(river="R", length=500, sex="")


def run_row(fish, **settings):
    options = RunSettings(bootstrap={"replicates": 400}, slot_map={"lengths": [400]}, **settings)
    return analyse_runs(fish, ["R"], options, 1, Notes())["run"].iloc[0]


def test_luck_follows_a_year_class_and_fades_between_them():
    spreads = np.full(20_000, 0.4)
    years, ages = np.array([1, 2, 5]), np.array([3, 4])
    luck = np.log(year_classes.draw_luck(years, ages, spreads, np.random.default_rng(1)))
    covariance = np.cov(luck.reshape(len(spreads), -1).T)[0] / 0.4**2
    # The year classes lie 0, 1, 1, 0, 4 and 3 years from that of the first cell.
    assert covariance == approx([1.25, 0.6, 0.6, 1, 0.6**4, 0.6**3], abs=0.04)


def test_errors_add_in_squares_on_each_side():
    draws = np.array([[-1, 1, np.nan], [np.nan] * 3]) * 12 / norm.ppf(0.975)
    limits = widened(np.array([[100, 95, 109], [1, 0, 2]]), draws, 0.95)
    assert limits == approx(np.array([[100, 87, 115], [1, 0, 2]]))


def test_one_year_of_two_ages_has_the_error_of_the_closed_form():
    # T moves by a quarter of the difference in log luck, whose variance is σ² (2 × 0.4 + 2 × 0.25).
    fish = two_ages([0.5], fish_a_year=600)
    alone, row = run_row(fish, year_class_sd=0), run_row(fish, year_class_sd=0.2)
    assert row["generation_time"] == alone["generation_time"] == approx(4.5)
    added = (row["generation_time_high"] - 4.5) ** 2 - (alone["generation_time_high"] - 4.5) ** 2
    assert np.sqrt(added) == approx(1.96 * 0.2 * np.sqrt(1.3) / 4, rel=0.1)
    assert row["year_class_sd_source"] == "config"


def test_the_spread_comes_from_the_prior_until_years_show_it():
    one_year = run_row(two_ages([0.5]))
    assert one_year["year_class_sd_source"] == "prior"
    assert one_year["year_class_sd"] == approx(0.45 * np.exp(0.5**2 / 2), abs=0.02)
    steady, wild = run_row(two_ages([0.5] * 10)), run_row(two_ages([0.2, 0.8] * 5))
    assert steady["year_class_sd"] < 0.2 < 0.7 < wild["year_class_sd"]
    assert steady["year_class_sd_source"] == wild["year_class_sd_source"] == "data"


def test_the_further_years_do_halve_the_limits():
    assert (
        run_row(two_ages([0.5] * 2), year_class_sd=0)["years_to_halve"] == 6
    )  # four times the fish
    now = run_row(two_ages([0.5] * 2), year_class_sd=0.5)
    later = run_row(two_ages([0.5] * (2 + int(now["years_to_halve"]))), year_class_sd=0.5)
    widths = [row["generation_time_high"] - row["generation_time_low"] for row in (now, later)]
    assert widths[1] / widths[0] == approx(0.5, abs=0.07)
    assert now["narrowing_by_fish"] < 0.1


@pytest.mark.xdist_group("release_168bc81")
def test_a_spread_of_zero_gives_the_released_limits(tmp_path):
    release = RELEASES["168bc81"]
    study = release.restore(tmp_path)
    config = (tmp_path / "config/config.yaml").read_text()
    study.configure(config.replace("sea_trout:\n", "sea_trout:\n  year_class_sd: 0\n"))
    run_study(tmp_path, ["results/sea_trout/run.csv"])
    # The stock's return rates also take in the trend's limits, which are corrected in any case.
    tables = tuple(table for table in WIDENED_LIMITS if table.startswith("sea_trout/"))
    assert set(tables).isdisjoint(release.not_rewritten(study.results))
    differences = release.differences(study.results, corrected={})
    assert [line for line in differences if line.startswith(tables)] == []
