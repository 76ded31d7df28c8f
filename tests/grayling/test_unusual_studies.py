"""What users are told when their record, counts or results are out of the ordinary."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from simulated_counts import AIN, counts_of, fit_to

from finnock.grayling import settings as s
from finnock.grayling.inputs.observed import read_observed
from finnock.grayling.model.simulation import simulate
from finnock.grayling.model.steps import Steps
from finnock.grayling.outlook.scenarios import water_cost
from finnock.grayling.pages import assumptions, futures, opening, page, population
from finnock.messages import InputError, Notes, Place
from finnock.study.limits import MAX_CALIBRATION_COUNTS


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"starting_numbers": [0] * 5}, "never be any fish"),
        ({"scenarios": {"as recorded": {}}}, "Rename that scenario"),
    ],
)
def test_senseless_settings_are_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        s.Scenarios(**given)


def test_a_row_without_a_count_is_pointed_out(tmp_path):
    (tmp_path / "counts.csv").write_text("year,adults\n1990,5\n1991,\n1992,7\n")
    notes = Notes()
    counts, _ = read_observed(s.Record(record="r.csv", observed="counts.csv"), notes, tmp_path)
    assert list(counts["observed"]) == [5, 7]
    assert [note.places for note in notes if "no count" in note.text] == [
        (Place("counts.csv", (3,)),)
    ]


def test_too_many_counts_are_refused():
    counts = counts_of({}, np.random.default_rng(1))
    many = counts.sample(MAX_CALIBRATION_COUNTS + 1, replace=True, random_state=1)
    with pytest.raises(InputError, match="Keep one survey a month"):
        fit_to(many.reset_index(drop=True), ["count_share"])


def test_more_fish_counted_than_simulated_is_pointed_out():
    counts = counts_of({"count_share": 5}, np.random.default_rng(1))
    _, notes = fit_to(counts, ["count_share"])
    assert any("count_share is above 1" in warning for warning in notes.warnings)


def test_a_fit_that_predicts_worse_is_pointed_out():
    counts = counts_of({}, np.random.default_rng(1), error=0)
    # A share fitted to either half of the years is wrong for the other half.
    counts["observed"] *= np.where(counts["year"] < 1990, 2, 0.5)
    _, notes = fit_to(counts, ["count_share"])
    assert any("does not improve the prediction" in warning for warning in notes.warnings)


def test_default_starting_numbers_in_winter_are_pointed_out():
    notes = Notes()
    simulate(AIN[AIN["date"].between("1981-01-01", "1982-12-31")], s.Model(), notes)
    assert any("but the run starts on 1981-01-01" in warning for warning in notes.warnings)


def test_releases_have_no_cost_a_summer_without_a_whole_summer():
    steps = Steps(AIN[:400])
    topped_up = water_cost(steps, s.Options(), s.Scenario(min_summer_flow=500))
    assert np.isnan(topped_up["released_million_m3"])
    assert water_cost(steps, s.Options(), s.Scenario())["released_million_m3"] == 0


@pytest.mark.parametrize(
    ("largest", "last", "verdict"),
    [(0.05, 0.01, "holds for"), (0.5, 0.01, "holds only after"), (0.5, 0.2, "does not hold")],
)
def test_the_verdict_on_the_starting_young(largest, last, verdict):
    starts = pd.DataFrame({"largest_adults_change": [largest], "last_adults_change": [last]})
    assert f"claim {verdict}" in str(assumptions._starting_verdict(starts, censuses=10))


def test_harmless_warming_needs_no_release():
    assert "No release is needed" in futures._offset(pd.Series({"warming": 1, "unhelped": 0}))


@pytest.mark.parametrize(
    ("warming", "changes", "finding"),
    [
        (0, [0, 0.004], "No release would add 1% to the adults."),
        (0, [np.nan, np.nan], "No release would add 1% to the adults."),
        (1, [-0.2, 0.1], ""),
    ],
)
def test_no_release_is_advised_without_a_gain_on_the_record(warming, changes, finding):
    flow_map = pd.DataFrame({"warming": warming, "adults_change": changes})
    assert opening.release_finding({"flow_map": flow_map}) == finding


def test_counts_of_juveniles_are_drawn_beside_simulated_juveniles():
    tables = {
        "census": pd.DataFrame({"year": [1990, 1991], "adults": [5, 6], "age_1": [50, 60]}),
        "counts": pd.DataFrame({"year": [1990], "age_class": "age_1", "observed": 40}),
        "calibration": pd.DataFrame(columns=["parameter", "estimate"]),
    }
    axes = opening.adults_and_counts(tables).drawing.axes[0]
    assert {line.get_label(): list(line.get_ydata()) for line in axes.lines} == {
        "adults, simulated": [5, 6],
        "age 1, simulated": [50, 60],
        "age 1, counted": [40],
    }


def test_a_short_record_leaves_out_what_it_cannot_show():
    empty = pd.DataFrame()
    census = pd.DataFrame({"year": [1990], "adults": [5]})
    assert "only one census" in page._finding({"census": census})
    assert population._midsummers(empty, "1 August") == []
    section = futures.risk_section({"risk": empty, "risk_curves": empty}, s.Risk())
    assert "too few whole years" in str(section)
