import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from stock_tables import assessed

from finnock.messages import InputError
from finnock.stock.status.compliance import norway_class, scotland_grade
from finnock.stock.status.scales import Survey, renamed
from finnock.stock.status.trend import growth_rate, return_rates

PER_SPAWNER = {"eggs_per_spawner": 10}


@pytest.mark.parametrize(
    ("columns", "values", "spawners", "run"),
    [
        ("spawners,harvest", "800,200", 800, 1000),
        ("spawners,exploitation", "800,0.2", 800, 1000),
        ("run,harvest", "1000,150", 850, 1000),
        ("run,catch", "1000,150", 850, 1000),
        ("run,exploitation", "1000,0.3", 700, 1000),
        ("catch,exploitation", "200,0.2", 800, 1000),
        ("catch,exploitation,harvest", "200,0.2,50", 950, 1000),
        ("Rod catch,Exploitation rate (%),Released", "200,20,150", 950, 1000),
        ("Rod catch,Exploitation rate,Released", "200,20%,150", 950, 1000),
        ("run,catch,exploitation", "1000,0,0", 1000, 1000),
    ],
)
def test_each_way_to_the_spawners(columns, values, spawners, run):
    tables, _ = assessed(PER_SPAWNER, runs=f"year,{columns}\n2020,{values}\n")
    assert tables["abundance"].loc[0, ["spawners", "run"]].tolist() == pytest.approx(
        [spawners, run]
    )
    assert tables["status"]["eggs"].tolist() == pytest.approx([10 * spawners])


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"runs": "year,catch\n2020,50\n"},
            "runs.csv, row 2: there is a catch but no exploitation",
        ),
        ({"runs": "year,run,harvest\n2020,50,60\n"}, "row 2: the harvest is above the run"),
        (
            {"runs": "year,run\n2020,5\n2021,6\n2020,7\n"},
            "rows 2, 4: a river's year is given twice",
        ),
        ({"runs": "year,run\n2020,-99\n"}, "stock.missing.run"),
        ({"runs": "year,run\n2020,5\n2021,5\n22,5\n"}, "row 4: the year is over 150 years"),
        ({"runs": "year,run,run_low,run_high\n2020,50,0.9,1.1\n"}, "not as differences"),
        ({"runs": "year,catch,exploitation\n1,5,0.1\n2,5,0.1\n3,5,12\n"}, "row 4: exploitation"),
        ({"pairs": "year,stock,recruits\n1,3e6,900\n2,2e6,700\n"}, "must be in one unit"),
        ({"runs": "year,eggs\n2020,0.6\n", "limits": "limit\n630000\n"}, "different units"),
        ({"runs": "year,run\n2020,5\n", "ages": "year,1SW,MSW\n2020,3,4\n"}, "1SW and MSW"),
    ],
)
def test_refusals_name_the_place_and_the_remedy(files, message):
    with pytest.raises(InputError, match=re.escape(message)):
        assessed(**files)


def test_a_closed_fishery_without_a_count_is_a_gap():
    runs = "year,catch,exploitation\n2019,20,0.1\n2020,0,0\n"
    tables, warnings = assessed(PER_SPAWNER, runs=runs)
    assert tables["status"]["year"].tolist() == [2019]
    assert "row 3: with no count" in warnings


def test_with_no_uncertainty_the_chance_is_0_or_1_and_says_so():
    runs = "river,year,eggs (million)\nDee,2019,0.99\ndee,2020,1\n"
    tables, warnings = assessed(runs=runs, limits="river,limit\nDEE,1000000\n")
    assert tables["status"]["p_above_limit"].tolist() == [0, 1]
    assert "can only be 0 or 1" in warnings


def test_chances_match_closed_forms():
    def chance(runs, limits="limit\n900\n", **settings):
        return assessed(settings, runs=runs, limits=limits)[0]["status"]["p_above_limit"][0]

    bounded, spread = "year,eggs,eggs_low,eggs_high\n1,1000,600,1200\n", np.log(1000 / 600) / 1.96
    assert chance(bounded) == pytest.approx(stats.norm.sf(np.log(0.9) / spread), abs=2e-4)
    triangle = stats.triang(400 / 600, 600, 600)
    assert chance(bounded, bounds="range") == pytest.approx(triangle.sf(900), abs=2e-4)
    both = np.hypot(np.sqrt(np.log(1.04)), np.log(1.5) / 1.96)
    assert chance(
        "year,eggs,cv\n1,1000,0.2\n", "limit,limit_low,limit_high\n900,600,1350\n"
    ) == pytest.approx(stats.norm.sf(np.log(0.9) / both), abs=0.01)


def test_the_limit_is_drawn_once_for_all_years():
    runs = "year,eggs\n" + "".join(f"{year},1000\n" for year in (1, 2, 3, 4, 5, 7, 8, 9))
    tables, _ = assessed(runs=runs, limits="limit,limit_low,limit_high\n900,600,1350\n")
    yearly, classes = tables["status"]["p_above_limit"], tables["classes"]
    assert classes["year"].tolist() == [4, 5]
    assert [*classes["norway_p"], classes["scotland_p"][1]] == pytest.approx([yearly[0]] * 3)


def test_the_classes_break_where_the_agencies_put_them():
    names = [norway_class(p) for p in (0.399, 0.4, 0.749, 0.75)]
    assert names == ["not reached", "at risk", "at risk", "reached"]
    assert [scotland_grade(p) for p in (0.599, 0.6, 0.799, 0.8)] == [3, 2, 2, 1]


def test_the_trend_matches_restricted_likelihood_by_full_matrices():
    stream = np.random.default_rng(4)
    years = np.delete(np.arange(30), [5, 6, 17])
    lags, design = abs(years[:, None] - years), np.column_stack([np.ones(27), years])
    logs = 0.03 * years + stream.multivariate_normal(np.zeros(27), 0.09 * 0.6**lags)

    def fit(rho):
        inverse = np.linalg.inv(rho**lags)
        information = design.T @ inverse @ design
        line = np.linalg.solve(information, design.T @ inverse @ logs)
        variance = (logs - design @ line) @ inverse @ (logs - design @ line) / 25
        deviance = 25 * np.log(variance) + np.log(
            np.linalg.det(information) / np.linalg.det(inverse)
        )
        return deviance, line[1], np.sqrt(variance * np.linalg.inv(information)[1, 1])

    _, slope, _ = min(map(fit, np.linspace(-0.9, 0.95, 1851)))
    deviances, slopes, errors = np.array([fit(rho) for rho in np.linspace(-0.3, 0.9, 25)]).T
    trend = growth_rate(years, np.exp(logs))
    assert trend["lambda"] == pytest.approx(np.exp(slope), abs=1e-4)
    for limit, share in (("lambda_low", 0.025), ("lambda_high", 0.975)):
        below = stats.t.cdf(np.log(trend[limit]), 25, slopes, errors)
        assert np.average(below, weights=np.exp(-deviances / 2)) == pytest.approx(share)


@pytest.mark.parametrize(("years", "rates"), [(4, []), (5, [1.1])])
def test_a_trend_needs_five_years(years, rates):
    runs = pd.DataFrame({"year": range(years), "spawners": 100 * 1.1 ** np.arange(years)})
    assert assessed(runs=runs)[0]["trend"]["lambda"].tolist() == pytest.approx(rates)


def test_return_rates_are_the_scales_ratio_times_the_growth_rate():
    trend = pd.DataFrame(
        [["A", 0.9, 0.9, 0.9]], columns=["river", "lambda", "lambda_low", "lambda_high"]
    )
    # The limits that allow for an unknown λ give way to the trend's.
    columns = {"{}": 0.3, "steady_{}_low": 0.2, "steady_{}_high": 0.5, "{}_low": 0, "{}_high": 1}
    steady = {
        column.format(f"return_{spawners}"): value
        for spawners in ("first", "later", "all")
        for column, value in columns.items()
    }
    rates = return_rates(trend, pd.DataFrame([{"river": "A", **steady}]))
    assert rates.loc[0, ["rate", "rate_low", "rate_high"]].tolist() == pytest.approx(
        [0.27, 0.18, 0.45]
    )


STEADY = pd.DataFrame({"year": range(2000, 2012), "spawners": 600, "harvest": 400})
AGES = {
    "rows": "year,age,count,spawned_before\n2003,3,30,no\n2003,4,50,no\n2003,4,20,yes\n",
    "columns": "year,n_age3M_obs,n_age4M_obs,n_age4K_obs\n2003,30,50,20\n2004,0,0,0\n",
    "shares": "year,3,4,4 repeat\n2003,0.3,0.5,0.2\n",
    "fish": "year,age,repeat\n" + "2003,3,n\n" * 3 + "2003,4,n\n" * 5 + "2003,5,y\n" * 2,
}


@pytest.mark.parametrize("ages", AGES.values(), ids=AGES)
def test_a_repeat_spawner_is_a_recruit_once_and_recent_broods_stay_out(ages):
    tables, _ = assessed(runs=STEADY, ages=ages)
    broods, pairs = tables["brood_table"].set_index("year"), tables["fitted_pairs"]
    assert broods.loc[2008, ["recruits", "complete"]].tolist() == [pytest.approx(300), False]
    assert pairs["year"].tolist() == list(range(2000, 2008))
    assert pairs[["recruits", "survival"]].to_numpy() == pytest.approx(
        np.tile([800, 1 / 3], (8, 1))
    )


def test_a_missing_year_spoils_every_brood_that_returns_in_it():
    tables, _ = assessed(runs=STEADY[STEADY["year"] != 2006], ages=AGES["rows"])
    assert tables["fitted_pairs"]["year"].tolist() == [2000, 2001, 2004, 2005, 2007]


def test_each_years_sample_gains_ten_fish_at_the_pooled_shares():
    tables, warnings = assessed(runs=STEADY, ages="year,3,4\n2003,10,0\n2008,0,30\n")
    recruits = tables["brood_table"].set_index("year")["recruits"]
    assert recruits[2000] == pytest.approx(1000 * ((10 + 2.5) / 20 + 0.75))
    assert "α includes them" in warnings


def test_a_survey_gives_ages_from_the_parents_run_and_eggs_over_both_sexes():
    fish = pd.DataFrame({"id": range(40), "river": "TYWI", "year": 2005, "total_age": 3})
    fish = fish.assign(sea_age=1, spawning_marks=0, marks_recorded=True, sex=[*"FFFM"] * 10)
    fish = renamed(fish, ["Tywi/Towy"], {"tywi": "TYWI/TOWY"})
    histories = fish.assign(age=3, eggs=np.where(fish["sex"] == "F", 2000, 500))
    tables, _ = assessed(None, Survey.of(fish, histories, 1), runs=STEADY.assign(river="Tywi/Towy"))
    assert tables["age_counts"][["age", "count"]].to_numpy().tolist() == [[4, 40]]
    assert tables["status"]["eggs"].to_numpy() == pytest.approx(600 * 1500, rel=1e-4)
