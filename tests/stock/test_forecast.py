"""The forecast, its hindcast and the advice."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.forecast import advice
from finnock.stock.forecast.blend import Prediction, from_siblings
from finnock.stock.forecast.history import History
from finnock.stock.forecast.results import forecast_tables
from finnock.stock.settings import Forecasting

RUNS = pd.DataFrame({"year": range(2020, 2025), "run": [1000, 1400, 700, 900, 1200], "harvest": 0})


def forecast(notes=None, settings=None, **files):
    tables, _ = assessed({"eggs_per_spawner": 10, "replicates": 100}, **files)
    given = [tables[name] for name in ("rivers", "abundance", "age_counts")]
    return forecast_tables(*given, settings or Forecasting(), Notes() if notes is None else notes)


def test_the_worked_example():
    decision = forecast(runs=RUNS, limits="limit\n6000\n")["advice"].iloc[0]
    assert list(decision[["run", "run_low", "run_high"]]) == pytest.approx(
        [1042.1, 389.9, 2785.2], abs=0.05
    )
    assert list(decision[["year", "spawners_needed", "harvest_allowed"]]) == [2025, 600, 181]
    assert decision["p_above_limit"] == pytest.approx(0.891, abs=5e-4)


def test_a_later_year_takes_the_errors_made_as_far_ahead():
    levels = np.log([1000, (1000 * 1400) ** 0.5, (1000 * 1400) ** 0.25 * 700**0.5])
    errors = np.log([700, 900, 1200]) - levels
    high = 1042.1 * np.exp(stats.t.ppf(0.975, 5) * np.sqrt((sum(errors**2) + 0.5) / 5))
    assert forecast(runs=RUNS)["forecast"]["run_high"][1] == pytest.approx(high, rel=1e-4)


def test_no_fish_can_be_killed_where_even_none_falls_short():
    assert forecast(runs=RUNS, limits="limit\n9000\n")["advice"]["harvest_allowed"].tolist() == [0]


def test_the_kill_allowed_makes_an_uncertain_limit_as_often_as_asked():
    limits = advice.limit_quantiles(500, 250, 1000)
    allowed = advice.harvest_allowed(Prediction(np.log(2000), 0.3, 9), limits, 0.9)
    stream = np.random.default_rng(1)
    runs = 2000 * np.exp(0.3 * stream.standard_t(9, 100_000))
    needed = stream.lognormal(np.log(500), np.log(2) / 1.96, 100_000)
    assert (runs - allowed >= needed).mean() == pytest.approx(0.9, abs=0.004)


def test_siblings_foresee_a_strong_brood():
    young = np.array([5, 9, 4, 7, 12, 6, 8, 5, 10, 7, 20]) * 1e4
    aged = np.column_stack([young, 3 * np.roll(young, 1)])[1:]
    smoothed_young = np.exp(pd.Series(np.log(young[1:])).ewm(alpha=0.5, adjust=False).mean())
    run = from_siblings(History(np.arange(10), aged.sum(axis=1), aged))
    assert run == pytest.approx(smoothed_young.iloc[-1] + 3 * young[-1], rel=0.01)


def test_a_hindcast_is_the_forecast_that_the_earlier_years_gave():
    stream = np.random.default_rng(2)
    years = np.delete(np.arange(2000, 2016), 4)
    runs = pd.DataFrame({"year": years, "run": stream.integers(200, 2000, 15), "harvest": 0})
    runs.loc[2, "run"] = 0
    runs.loc[14, "run"] = 20
    ages = pd.DataFrame({"year": years.repeat(3), "age": [3, 4, 5] * 15})
    ages["count"] = stream.integers(1, 30, 45)
    tested = forecast(runs=runs, ages=ages)["hindcast"].iloc[-1]
    made_then = forecast(runs=runs[:-1], ages=ages[:-3])["forecast"].iloc[0]
    assert list(tested[["year", "predicted", "low", "high"]]) == pytest.approx(
        list(made_then[["year", "run", "run_low", "run_high"]])
    )
    assert list(tested[["observed", "naive"]]) == [20, runs["run"][13]]


def test_without_the_latest_run_spawners_are_forecast_and_there_is_no_advice():
    runs = RUNS.rename(columns={"run": "spawners"}).assign(harvest=[5, 5, 5, 5, None])
    tables = forecast(runs=runs, limits="limit\n6000\n")
    assert set(tables["forecast"]["of"]) == {"spawners"}
    assert tables["advice"].empty


def test_advice_is_in_fish_even_where_the_pairs_are_in_eggs():
    pairs = pd.DataFrame({"year": range(2010, 2016), "stock": 7e5, "recruits": 9e5})
    runs = RUNS.assign(eggs_per_spawner=1000)
    tables = forecast(runs=runs, limits="limit\n600000\n", pairs=pairs)
    assert tables["advice"]["harvest_allowed"].tolist() == [181]


def test_four_years_give_no_forecast():
    assert all(table.empty for table in forecast(runs=RUNS[:4]).values())


def test_the_floor_of_a_year_with_no_fish_is_stated():
    notes = Notes()
    runs = pd.DataFrame({"year": range(2019, 2025), "run": [800] * 5 + [0], "harvest": 0})
    assert forecast(notes, runs=runs)["forecast"]["run"][0] == pytest.approx((800 * 400) ** 0.5)
    assert any("half the smallest" in note.text for note in notes)
