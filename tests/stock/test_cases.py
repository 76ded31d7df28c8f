"""The studies of tests/cases/stock, against the results that their expected.md gives."""

import json
import shutil

import pytest
from in_process import run_study
from support import ROOT, Study

from finnock.config import load_study
from finnock.messages import Notes
from finnock.sea_trout.pages.plate import stock_status
from finnock.stock.inputs.reading import read_stock
from finnock.stock.status.assessment import assess

CASES = ROOT / "tests/cases/stock"


def assessed_case(case, **changes):
    settings = load_study(CASES / case).stock.model_copy(update=changes)
    notes = Notes()
    read = read_stock(settings, notes, CASES / case)
    tables = assess(read.runs, read.ages, read.limits, read.pairs, None, settings, 1, notes)
    return tables, notes


@pytest.mark.parametrize(
    ("case", "rates", "years", "said"),
    [
        ("average_row", [0.9], [5], "set aside"),
        ("column_for_each_river", [1.1, 0.8], [6, 5], "no fish were killed"),
        ("dated_counts", [0.9], [6], "added up by year"),
        ("one_exploitation_rate", [0.9], [5], "exploitation is 0.15 in every row"),
        ("season_years", [0.9], [5], "the year in which it began"),
    ],
)
def test_trends(case, rates, years, said):
    tables, notes = assessed_case(case)
    assert tables["trend"]["lambda"].tolist() == pytest.approx(rates, abs=0.005)
    assert tables["trend"]["years"].tolist() == years
    assert any(said in note.text for note in notes)
    assert notes.warnings == []


@pytest.mark.parametrize(
    ("case", "year", "column", "value"),
    [
        ("dated_counts", 2018, "run", 800),
        ("dated_counts", 2023, "run", 470),
        ("one_exploitation_rate", 2019, "run", 2000),
        ("one_exploitation_rate", 2019, "spawners", 1700),
        ("season_years", 2019, "spawners", 1000),
    ],
)
def test_abundance(case, year, column, value):
    abundance = assessed_case(case)[0]["abundance"].set_index("year")
    assert abundance.loc[year, column] == pytest.approx(value)


def test_named_age_columns():
    broods = assessed_case("named_age_columns")[0]["brood_table"].set_index("year")
    assert broods.loc[2011, "recruits"] == pytest.approx(1420)


def test_several_fisheries_added_up():
    add = {"harvest": ("Rod catch", "Net catch", "Broodstock")}
    tables, notes = assessed_case("several_fisheries", add=add)
    assert tables["status"].iloc[-1][["eggs", "p_above_limit"]].tolist() == [1_240_000, 0]
    assert not any(note.doubts_answer for note in notes)


def test_unread_fisheries_leave_no_finding_on_any_page(tmp_path):
    study = Study(shutil.copytree(CASES / "several_fisheries", tmp_path / "study"))
    run_study(study.folder, samplers=False)
    for page in ("index.html", "stock/stock.html"):
        text = (study.results / page).read_text()
        assert "Not yet a finding" in text
        assert "Broodstock" in text
    card = json.loads((study.results / "stock/status_cards.json").read_text())["Osier"]
    assert "120%" not in stock_status.in_short(card)
    assert "Not yet a finding" in repr(stock_status.stock_status(card, ""))


def test_pairs_only_run(tmp_path):
    study = Study(shutil.copytree(CASES / "pairs_only_run", tmp_path / "study"))
    run_study(study.folder, samplers=False)
    assert study.table("stock/return_rates").empty
    assert study.table("stock/least_squares")["alpha"][0] == pytest.approx(3.679, abs=5e-4)
    assert "no trend" not in (study.results / "stock/stock.html").read_text()
