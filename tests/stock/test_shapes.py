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
        (
            {"runs": "year,spawners,eggs_per_spawner\n2020,50,2000\n", "limits": "limit\n60\n"},
            "set: {eggs_per_spawner: 1}",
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
