"""Smolts, their return, and the place of a loss."""

import numpy as np
import pandas as pd
import pytest
from stock_tables import assessed

from finnock.messages import InputError

TRAP = "date,marked,caught,recaptured\n"


def test_days_are_joined_until_they_have_seven_recaptures():
    days = "2020-04-13,20,50,3\n2020-04-14,19,49,4\n2020-04-15,90,180,8\n2020-04-16,9,19,1\n"
    tables, _ = assessed(smolts=TRAP + days)
    assert tables["smolt_runs"]["smolts"].item() == 40 * 100 / 8 - 1 + 100 * 200 / 10 - 1
    assert "stock.runs" in tables["river_or_sea"]["note"].item()


@pytest.mark.parametrize(("counts", "words"), [("5,50,6", "been marked"), ("50,5,6", "caught")])
def test_too_many_recaptures_are_refused(counts, words):
    with pytest.raises(InputError, match=f"smolts.csv.*recaptured than.*{words}"):
        assessed(smolts=f"{TRAP}2020-04-13,{counts}\n")


def falling_at_sea(smolts):
    """A fifth of the first smolts return, half as whitling and half a year later."""
    years = np.arange(2000, 2010)
    half = 1000 * 0.9 ** (years - 2000)
    ages = pd.DataFrame({"year": years, "2.0": half, "2.1": half / 0.9})
    runs = pd.DataFrame({"year": years, "run": half + half / 0.9})
    return assessed(runs=runs, ages=ages, smolts=pd.DataFrame({"year": years, "smolts": smolts}))


def test_a_loss_at_sea_is_placed_without_the_cohort_that_is_not_home():
    tables, _ = falling_at_sea(10_000 + np.resize([0, 1], 10))
    assert tables["smolt_runs"]["complete"].tolist() == [True] * 9 + [False]
    assert tables["smolt_runs"]["return_rate"][0] == pytest.approx(0.2)
    split = tables["river_or_sea"].iloc[0]
    assert (split["years"], split["verdict"]) == (9, "sea")
    assert split["return_trend"] == pytest.approx(0.9, abs=1e-4)


def test_smolts_in_thousands_get_a_warning():
    assert "over 100%" in falling_at_sea(10)[1]


@pytest.mark.parametrize(("river", "median"), [("Scorff", 2.8), ("Oir", 0.3)])
def test_french_return_rates_match_the_published_ones(field, river, median):
    published = field / f"french_smolts/Table9_{river}.csv"
    returns = field / f"french_smolts/Total_return_byage_{river}.csv"
    year = {"year": "Year of return"}
    settings = {
        "runs": {"path": "runs.csv", "columns": year, "add": {"run": ["1SW", "MSW"]}},
        "ages": {"path": "ages.csv", "columns": year, "set": {"smolt_age": 1}},
    }
    tables, _ = assessed(settings, runs=returns, ages=returns, smolts=published)
    ours = tables["smolt_runs"].query("complete").set_index("year")["return_rate"]
    theirs = pd.read_csv(published, index_col=0)["global return rate (%)"]
    apart = (100 * ours.rename(str) / theirs - 1).abs().dropna() * 100
    assert len(apart) > 20
    assert round(apart.median(), 1) <= median
    assert round(apart.max(), 1) <= 6.5


def test_the_oirs_trap_matches_the_authors_model(field):
    tables, _ = assessed(smolts=field / "french_smolts/oir_trap.csv")
    published = pd.read_csv(field / "french_smolts/oir_published.csv")
    apart = (tables["smolt_runs"]["smolts"] / published["smolts"] - 1).abs() * 100
    assert apart.count() == 38
    assert round(apart.median()) <= 1
    assert round(apart.max()) <= 11
