"""Dated rows, several species, and remedies followed as they are printed."""

import pytest
import yaml
from stock_tables import assessed

from finnock.messages import InputError, Notes
from finnock.report.shell import Shell
from finnock.stock.inputs.reading import read_stock
from finnock.stock.settings import Inputs


def said(files, settings=None):
    try:
        return assessed(settings, **files)[1]
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("files", "remedy"),
    [
        ({"runs": "year,catch\n2020,50\n"}, "set: {exploitation: 0.15}"),
        ({"runs": "year,run,harvest\n2020,50,5\n2021,60,\n"}, 'codes: {harvest: {"": 0}}'),
        ({"runs": "year,eggs\n2020,50\n", "limits": "limit\n60\n"}, "set: {cv: 0.2}"),
        ({"runs": "year,eggs\n2020,50\n", "limits": "limit\n0\n"}, "missing: {limit: [0]}"),
        ({"runs": "year,run,run_low\n2020,50,40\n"}, "columns: {run_low: [], run_high: []}"),
        ({"runs": "year,run,spawners\n2020,50,90\n"}, "columns: {run: []}"),
        ({"runs": "year,run,released\n2020,50,9\n"}, "columns: {released: []}"),
        ({"runs": "year,run\n2020,5\n2021,5\n22,5\n"}, "codes: {year: {22: 2022}}"),
        ({"runs": "year,run\n2020,5\n", "ages": "year,1SW\n2020,3\n"}, "set: {smolt_age: 2}"),
        ({"runs": "year,run\n2020,5\n", "ages": "year,P12\n2020,3\n"}, "notation: european"),
        (
            {"runs": "year,run\n2020,5\n2021,6\n", "ages": "year,age_1\n2021,3\n"},
            "set: {spawned_before: 0}",
        ),
        (
            {"runs": "river,year,run\nDee,2020,5\n", "limits": "river,limit\nR. Dee,60\n"},
            'codes: {river: {"R. Dee": "Dee"}}',
        ),
        (
            {"runs": "river,year,run\nDee,2020,5\nDon,2020,6\n", "limits": "limit\n60\n"},
            'limits: {path: "limits.csv", river: "Dee"}',
        ),
        (
            {"runs": "Beck,year,run\nDee,2020,5\nDon,2020,6\n"},
            'runs: {path: "runs.csv", columns: {"river": "Beck"}}',
        ),
        (
            {"runs": "Species,year,run\nCoho,2020,5\nPink,2020,6\n", "limits": "limit\n60\n"},
            'runs: {path: "runs.csv", where: {"species": "Coho"}}',
        ),
    ],
)
def test_a_remedy_works_when_followed(files, remedy):
    assert f"stock.{remedy}" in said(files)
    settings = yaml.safe_load(remedy)
    assert remedy not in assessed(settings, **files)[1]


def test_months_add_up_with_their_limits_and_keep_their_rate():
    runs = (
        "year,month,catch,catch_low,catch_high,exploitation\n"
        "2020,June,10,8,13,0.1\n2020,7,30,,,0.1\n"
    )
    tables, _ = assessed({"eggs_per_spawner": 1, "bounds": "range"}, runs=runs)
    assert tables["abundance"]["run"].tolist() == pytest.approx([400])
    # The triangle 38, 40, 43 has its 2.5% point at 38 + √(0.025 × 5 × 2).
    assert tables["status"]["eggs_low"][0] == pytest.approx(9 * 38.5, rel=1e-3)


def test_rates_that_differ_within_a_year_are_refused():
    runs = "year,month,catch,exploitation\n2020,6,10,0.1\n2020,7,30,0.2\n"
    assert "rates cannot be added up" in said({"runs": runs})


def test_a_part_year_is_a_gap():
    runs = "date,run\n2019-06-15,10\n2019-07-15,30\n2020-06-20,12\n2020-07-20,28\n2021-06-15,9\n"
    tables, warnings = assessed(runs=runs)
    assert tables["abundance"].dropna(subset="run")["year"].tolist() == [2019, 2020]
    assert "2021 had no count" in warnings


def test_a_warning_about_rows_reaches_only_their_river(tmp_path):
    (tmp_path / "runs.csv").write_text("river,year,catch,exploitation\nA,1,5,0.1\nB,1,0,0.1\n")
    notes = Notes()
    read_stock(Inputs(runs="runs.csv"), notes, tmp_path)
    shell = Shell(notes=tuple(notes))
    assert shell.texts("warning", "A") == []
    assert "row 3: no fish were caught" in shell.texts("warning", "B")[0]


def test_one_year_with_no_rate_is_a_gap():
    tables, warnings = assessed(runs="year,catch,exploitation\n2019,20,0.1\n2020,30,\n")
    assert tables["abundance"].dropna(subset="run")["year"].tolist() == [2019]
    assert "row 3: with no count" in warnings


def test_a_year_that_lacks_a_group_is_a_gap():
    tables, warnings = assessed(runs="year,group,spawners\n2019,a,20\n2019,b,5\n2020,a,30\n")
    assert tables["abundance"]["spawners"].dropna().tolist() == [25]
    assert "have a row in 2020" in warnings


def test_a_group_takes_eggs_per_spawner_from_its_own_years():
    runs = "year,group,spawners,eggs_per_spawner\n1,a,1,10\n1,b,1,500\n2,a,2,\n2,b,1,500\n"
    assert assessed(runs=runs)[0]["status"]["eggs"].tolist() == [510, 520]


def test_a_standard_error_is_in_the_unit_of_its_eggs():
    tables, _ = assessed(runs="year,Eggs (million),SE\n2020,2,0.2\n")
    assert tables["status"]["eggs_high"][0] == pytest.approx(2.432e6, rel=1e-3)


def test_a_year_takes_the_last_limit_before_it():
    runs = "Aar,eggs\n2019,50\n2020,50\n2021,50\n2022,50\n"
    settings = {"columns": {"year": "Aar"}}
    by_year, _ = assessed(settings, runs=runs, limits="Aar,limit\n2020,60\n2022,40\n")
    assert by_year["status"]["limit"].tolist() == [60, 60, 60, 40]
    assert set(assessed(settings, runs=runs, limits="limit\n60\n")[0]["status"]["limit"]) == {60}


@pytest.mark.parametrize(
    ("ages", "settings"),
    [
        ("year,P12,P13,P22\n2020,30,5,5\n", {"notation": "european"}),
        ("year,age,count\n2020,1.2,30\n2020,1.3,5\n2020,2.2,5\n", {"notation": "european"}),
        ("year,1SW,MSW\n2020,30,10\n", {"set": {"smolt_age": 2}}),
        ("year,sea age,smolt age,n\n2020,1SW,2,30\n2020,MSW,2,5\n2020,1,3,5\n", {}),
        ("year,age,percent,sample size\n2020,4,75,40\n2020,5,25,40\n", {}),
    ],
)
def test_each_way_to_write_ages(ages, settings):
    tables, warnings = assessed(settings, runs="year,run\n2020,50\n", ages=ages)
    assert tables["age_counts"][["age", "count"]].to_numpy().tolist() == [[4, 30], [5, 10]]
    assert ("MSW is read as 2" in warnings) == ("MSW" in ages)


def test_zeros_at_ages_that_cannot_be_back_yet_are_named():
    pairs = "year,spawners,age 3,age 4\n2010,50,20,90\n2011,60,30,0\n2012,50,25,80\n2013,70,30,0\n"
    assert "the broods of 2013 have 0 at ages" in assessed(pairs=pairs)[1]
    tables, warnings = assessed({"where_not": {"year": [2013]}}, pairs=pairs)
    assert (len(tables["fitted_pairs"]), warnings) == (3, "")
