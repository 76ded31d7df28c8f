"""`finnock init --from`: each file goes to its table, or to a line that says what is missing."""

import re

import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from in_process import run_study
from lean_studies import whole_tables
from support import ROOT

from finnock.cli import main
from finnock.drafting.yaml_lines import offer, setting
from finnock.study.branches import BRANCHES
from finnock.study.checking import check_study
from finnock.study.config_file import CONFIG_PATH, read_config

YEARS = range(2001, 2013)


def init(folder, *files):
    study = folder / "study"
    status = main(["init", str(study), "--from", *map(str, files)])
    return study, status


def written(folder, **tables):
    for name, table in tables.items():
        pd.DataFrame(table).to_csv(folder / f"{name}.csv", index=False)
    return [folder / f"{name}.csv" for name in tables]


def placed(study):
    """The files of each table that is in use."""
    return {
        f"{branch}.{key}": [entry["path"].split("/")[-1] for entry in value]
        for branch, section in read_config(study / CONFIG_PATH).items()
        for key, value in section.items()
        if isinstance(value, list)
    }


def uncomment(study, start=""):
    path = study / CONFIG_PATH
    path.write_text(re.sub(rf"(?m)^( *)# (?={start})", r"\1", path.read_text()))


@pytest.mark.parametrize("branch", BRANCHES)
def test_every_table_of_every_branch_is_known_by_its_content(branch, tmp_path):
    tables = whole_tables(branch)
    files = written(tmp_path, **{f"file{n}": table for n, table in enumerate(tables.values())})
    study, status = init(tmp_path, *files)
    assert placed(study) == {f"{branch}.{key}": [f"file{n}.csv"] for n, key in enumerate(tables)}
    assert status == 0


def test_weak_tables_start_no_branch(tmp_path):
    habitat = {"reach": ["a", "b"], "area": [300, 400], "depth": [0.2, 0.3]}
    files = written(tmp_path, habitat=habitat, limits={"river": ["Dee"], "limit": [1e6]})
    study, status = init(tmp_path, *files)
    assert (placed(study), status) == ({}, 1)
    assert "stock.limits" in (study / CONFIG_PATH).read_text()


@pytest.mark.parametrize(("returns", "table"), [(150, "runs"), (260, "pairs")])
def test_returns_that_are_the_same_years_run_are_not_recruits(returns, table, tmp_path):
    counts = {"year": YEARS, "escapement": 100, "harvest": 50, "returns": returns}
    study, _ = init(tmp_path, *written(tmp_path, counts=counts))
    assert list(placed(study)) == [f"stock.{table}"]


def test_a_wide_sheet_is_stacked_once_its_lines_are_uncommented(tmp_path):
    with pd.ExcelWriter(tmp_path / "book: #1.xlsx") as book:
        pd.DataFrame({"About": ["Counts"]}).to_excel(book, sheet_name="Read me", index=False)
        counts = pd.DataFrame({"Year": YEARS, "Marl": range(100, 112), "Tarn, upper": 70})
        counts.to_excel(book, sheet_name="007", index=False)
    study, status = init(tmp_path, tmp_path / "book: #1.xlsx")
    assert status == 1
    uncomment(study)
    lines, is_ready = check_study(study)
    assert is_ready
    assert any(line.startswith("Tarn, upper: 12 years") for line in lines)


def test_spelling_out_silences_no_warning_and_nothing_is_overwritten(tmp_path, capsys):
    survey = pd.read_csv(ROOT / "resources/walk_through/scales.csv", dtype=str).assign(Frequency=2)
    files = written(tmp_path, Tywi=survey)
    study, status = init(tmp_path, *files)
    assert status == 0
    assert re.search("warning: .*is read as the number of fish", capsys.readouterr().out)
    section = read_config(study / CONFIG_PATH)["sea_trout"]
    assert (section["river"], section["notation"]) == ("Tywi", "sea_trout")
    assert {"date", "length", "age_formula"} <= set(section["survey"][0]["columns"])
    assert "# count: Frequency" in (study / CONFIG_PATH).read_text()

    (study / CONFIG_PATH).write_text("mine")
    assert init(tmp_path, *files)[1] == 1
    assert (study / CONFIG_PATH).read_text() == "mine"


@given(st.text() | st.sampled_from(["007", "NO", "null", "a: b", "*x", "a #b", "x\nseed: 2"]))
def test_users_text_stays_text(text):
    assert yaml.safe_load(setting("key", [text], remark=text)) == {"key": [text]}
    assert yaml.safe_load(offer("key", text, remark=text)) is None


# By folder, the tables in use. Any other must give a config with nothing in use.
FIELD = {
    "alaska_pink_salmon": {"stock.pairs"},
    "dci_test_network": {"bullhead.patches"},
    "european_salmon_pairs": {"stock.pairs"},
    "french_salmon": {"stock.runs", "stock.limits"},
    "karluk_steelhead": {"sea_trout.survey"},
    "optipass_examples": {"bullhead.patches"},
    "real_runs": {"stock.pairs", "stock.ages"},
    "scottish_electrofishing": {"brown_trout.catches"},
    "teno_salmon": {"sea_trout.survey"},
    "utsjoki_target": {"stock.runs"},
    "volaja_trout": {"brown_trout.catches"},
    "washington_steelhead": {"stock.runs", "stock.ages"},
}
NOT_IN_USE = (
    "french_smolts hubeau_discharge kerguelen_sea_trout kerguelen_trout length_at_age "
    "mentue_river norway_rivers scale_lab smelt_fresh_frozen"
)


@pytest.mark.parametrize("name", [*FIELD, *NOT_IN_USE.split()])
def test_field_files_are_ready_or_say_what_is_missing(name, field, tmp_path):
    study, status = init(tmp_path, field / name)
    config = (study / CONFIG_PATH).read_text()
    assert set(placed(study)) == FIELD.get(name, set())
    assert status == 0 or re.search("Not ready as written|no column for|is left out", config)
    assert (status == 0) == (name in FIELD and name != "utsjoki_target")
    for file in (*(field / name).glob("*.csv"), *(field / name).glob("*.txt")):
        assert file.name in config


def test_field_catches_that_nearly_fit_are_ready_once_uncommented(field, tmp_path):
    study, _ = init(tmp_path, field / "kerguelen_trout")
    uncomment(study)
    uncomment(study, "where")
    assert check_study(study)[1]


@pytest.mark.parametrize(
    "path", ["teno_salmon", "optipass_examples/example_1.csv", "french_salmon"]
)
def test_field_files_reach_their_pages(path, field, tmp_path):
    study, _ = init(tmp_path, field / path)
    run_study(study, samplers=False)
    (branch,) = read_config(study / CONFIG_PATH)
    assert list((study / "results" / branch).rglob("*.html"))
