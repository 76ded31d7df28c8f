"""The studies of tests/cases/stock, against the results that their expected.md gives."""

import json
import re
import shutil

import pytest
from in_process import run_study
from support import ROOT, Study

from finnock.config import load_study
from finnock.messages import InputError, Notes
from finnock.sea_trout.pages.plate import stock_status
from finnock.stock.curves.least_squares import fit_least_squares
from finnock.stock.inputs.reading import read_stock
from finnock.stock.settings import Inputs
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
        ("harvest_rate_with_releases", 2021, "run", 1000),
        ("harvest_rate_with_releases", 2021, "spawners", 950),
        ("retained_and_released", 2021, "run", 1000),
        ("retained_and_released", 2021, "harvest", 140),
        ("retained_and_released", 2021, "spawners", 860),
        ("eggs_by_sea_age", 2023, "spawners", 670),
    ],
)
def test_abundance(case, year, column, value):
    abundance = assessed_case(case)[0]["abundance"].set_index("year")
    assert abundance.loc[year, column] == pytest.approx(value)


@pytest.mark.parametrize(
    ("case", "recruits"),
    [
        ("named_age_columns", 1420),
        ("age_share_column", 1780),
        ("european_age_columns", 1015),
        ("sea_age_columns", 1530),
    ],
)
def test_the_brood_of_2011(case, recruits):
    tables, notes = assessed_case(case)
    brood = tables["brood_table"].set_index("year").loc[2011]
    assert brood["recruits"] == pytest.approx(recruits)
    assert brood["complete"]
    assert not any(note.doubts_answer for note in notes)


def test_european_ages_that_are_alike_are_added_up():
    counts = assessed_case("european_age_columns")[0]["age_counts"].query("year == 2011")
    assert counts[["age", "count"]].to_numpy().tolist() == [[4, 40], [5, 130], [6, 30]]


@pytest.mark.parametrize(
    ("case", "year", "expected"),
    [
        ("eggs_by_sea_age", 2023, {"eggs": 1_950_000, "limit": 1_800_000, "p_above_limit": 1}),
        ("limit_by_year", 2021, {"eggs": 2.9e6, "limit": 3.1e6, "p_above_limit": 0}),
        ("limit_by_year", 2022, {"eggs": 2.8e6, "limit": 2.6e6, "p_above_limit": 1}),
        ("limit_in_spawners", 2023, {"limit_spawners": 3000, "p_above_limit": 0.83}),
        ("national_limits", 2022, {"limit": 800_000, "p_above_limit": 1}),
        ("national_limits", 2023, {"limit": 800_000, "p_above_limit": 0}),
        ("standard_error", 2023, {"certain": False, "p_above_limit": 0.76}),
    ],
)
def test_status(case, year, expected):
    tables, notes = assessed_case(case)
    status = tables["status"].set_index("year").loc[year]
    assert status[list(expected)].to_dict() == pytest.approx(expected, abs=0.005)
    assert not any(note.doubts_answer for note in notes)


def test_the_page_of_a_limit_in_spawners_gives_the_status_in_spawners(tmp_path):
    study = Study(shutil.copytree(CASES / "limit_in_spawners", tmp_path / "study"))
    run_study(study.folder, samplers=False)
    page = (study.results / "stock/stock.html").read_text()
    assert "its spawners were 110% of the limit" in page
    assert "Tarn: spawners against the limit" in page
    assert re.search(r"<th\b[^>]*>(<[^>]+>)*Spawners<", page)
    # A table's download keeps the columns of status.csv.
    shown = re.sub(r'href="data:[^"]*"', "", page)
    assert re.findall(r"\beggs?\b.{0,40}", shown, re.IGNORECASE) == []


def test_a_standard_error_is_no_cv():
    with pytest.raises(InputError, match="not credible"):
        assessed_case("standard_error", columns={"cv": ("SE",)})


def test_retained_fish_named_as_the_catch_are_doubted():
    _, notes = assessed_case("retained_and_released", columns={"catch": ("Retained",)})
    assert any(note.doubts_answer and "Retained" in note.text for note in notes)


@pytest.mark.parametrize("case", ["brood_table_no_total", "unfinished_broods"])
def test_unfinished_broods_are_left_out_but_for_the_trend(case):
    tables, notes = assessed_case(case)
    pairs = tables["fitted_pairs"]
    assert pairs["year"].tolist() == [2010, 2011, 2012, 2013]
    assert pairs["recruits"].tolist() == [1400, 2230, 1840, 2070]
    fit = fit_least_squares(pairs, "ricker").iloc[0]
    assert [fit["alpha"], 1000 * fit["beta"]] == pytest.approx([3.679, 0.607], abs=5e-4)
    assert any("2014, 2015" in warning for warning in notes.warnings)
    assert tables["trend"]["of"].tolist() == ["spawners"]


def test_brood_ages_are_no_covariates():
    tables, notes = assessed_case("brood_ages_as_covariates")
    assert list(tables["fitted_pairs"].filter(like="covariate")) == ["covariate_latitude"]
    assert any("Age 3" in note.text and "not used as cov" in note.text for note in notes)
    assert any('no use is made of "R/S"' in warning for warning in notes.warnings)


def test_a_brood_table_given_as_ages_is_refused():
    with pytest.raises(InputError, match=r"name the file under stock\.pairs"):
        assessed_case("brood_table_given_as_ages")


def test_stock_names_the_river():
    pairs = assessed_case("stock_names_the_river")[0]["fitted_pairs"]
    assert pairs["river"].value_counts().to_dict() == {"Tarn": 4, "Marl": 4}
    assert pairs.iloc[0][["river", "year", "stock", "recruits"]].tolist() == [
        "Tarn",
        2010,
        500,
        1400,
    ]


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


def test_eggs_to_smolts():
    tables, notes = assessed_case("eggs_to_smolts")
    fit = fit_least_squares(tables["fitted_pairs"], "ricker").iloc[0]
    assert [fit["alpha"], 1e7 * fit["beta"]] == pytest.approx([2.888, 9.67], rel=5e-4)
    assert notes.warnings == []


@pytest.mark.parametrize(
    ("value", "said"),
    [(None, r"stock\.recruit_value: 250"), (0.004, r"stock\.recruit_value at 0\.004")],
)
def test_smolts_with_no_value_or_its_inverse_are_refused(value, said):
    with pytest.raises(InputError, match=said):
        assessed_case("eggs_to_smolts", recruit_value=value)


@pytest.mark.parametrize(
    ("recruits", "value", "doubts", "warnings"),
    [(1000, None, 1, 1), (1000, 1, 0, 0), (5000, 1, 0, 1), (500, 2, 0, 1)],
)
def test_a_recruit_value_lifts_the_doubt_about_units(tmp_path, recruits, value, doubts, warnings):
    (tmp_path / "pairs.csv").write_text(f"year,stock,recruits\n2020,100,{recruits}\n")
    notes = Notes()
    read_stock(Inputs(pairs="pairs.csv", recruit_value=value), notes, tmp_path)
    assert sum(note.doubts_answer for note in notes) == doubts
    assert sum("stock.recruit_value" in warning for warning in notes.warnings) == warnings


def test_a_recruit_value_needs_pairs():
    with pytest.raises(ValueError, match="applies only to `pairs`"):
        Inputs(runs="runs.csv", recruit_value=250)


def test_the_page_of_eggs_to_smolts_states_their_value(tmp_path):
    study = Study(shutil.copytree(CASES / "eggs_to_smolts", tmp_path / "study"))
    with (study.folder / "smolts.csv").open("a") as file:
        file.write("2019,700000,3900\n")  # Reference points need a fifth brood.
    run_study(study.folder, samplers=False)
    # Hilborn's (1985) approximation, from the case's α and β.
    assert study.table("stock/reference_points")["s_msy"][0] == pytest.approx(467_000, rel=0.2)
    page = (study.results / "stock/stock.html").read_text()
    assert "worth 250 of the stock, by stock.recruit_value" in page
    assert "Recruits × 250" in page
    assert "Recruits a spawner" not in page


def test_pairs_only_run(tmp_path):
    study = Study(shutil.copytree(CASES / "pairs_only_run", tmp_path / "study"))
    run_study(study.folder, samplers=False)
    assert study.table("stock/return_rates").empty
    assert study.table("stock/least_squares")["alpha"][0] == pytest.approx(3.679, abs=5e-4)
    assert "no trend" not in (study.results / "stock/stock.html").read_text()
