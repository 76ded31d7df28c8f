"""What `finnock check` calls ready runs to its page. `make verify-ready` tries every lean study."""

from dataclasses import replace

import pytest
from in_process import JobError, run_study
from lean_studies import columns_of_other_kinds, lean_studies, runs_if_ready
from releases import on_small_study
from support import Study, example_config

from finnock.study.branches import BRANCHES
from finnock.study.checking import check_study

STUDIES = {str(study): study for study in lean_studies()}
# Those that leave the most result tables empty.
LEANEST = [
    "sea_trout: survey alone, with fewest columns, cut to 1",
    "stock: pairs alone",
    "stock: pairs alone, with fewest columns, cut to 1",
    "stock: runs alone, cut to 2",
    "stock: all cut to 5",
    "grayling: record alone",
    "bullhead: patches alone, cut to 1",
    "bullhead: patches with fewest columns",
    "brown_trout: catches alone, cut to 1",
]


@pytest.mark.parametrize("name", LEANEST)
def test_a_ready_study_runs_to_its_page(name, tmp_path):
    study = STUDIES[name]
    # So few catches allow no model, and so nothing is sampled.
    samplers = study.branch == "brown_trout"
    if samplers:
        pytest.importorskip("numpyro")
    assert runs_if_ready(study, tmp_path, samplers)


def test_every_branch_is_tried():
    assert {STUDIES[name].branch for name in LEANEST} == set(BRANCHES)


def test_a_limit_that_only_the_survey_shows_to_be_in_spawners_is_set_aside(tmp_path):
    lean = STUDIES["stock and sea_trout: whole"]
    tables = {
        "runs": lean.tables["runs"].query("river == 'TYWI'").drop(columns="eggs_per_spawner"),
        "limits": lean.tables["limits"].head(1)[["river"]].assign(limit=500),
    }
    study = replace(lean, tables=tables).write(tmp_path, example_settings=False)
    assert check_study(tmp_path)[1]
    run_study(tmp_path, ["results/stock/stock.html"], samplers=False)
    assert study.table("stock/status")["p_above_limit"].isna().all()
    page = (study.results / "stock/stock.html").read_text()
    assert "There is no status: its limit in stock.limits is not in the unit of its stock." in page
    assert "For a limit in spawners" in page


def test_only_what_a_target_needs_is_run_and_a_failed_job_is_reported(tmp_path):
    study = Study(tmp_path, example_config("stock"))
    assert run_study(tmp_path, ["results/stock/trend.csv"]) == ["read_stock", "assess_stock"]
    (tmp_path / "runs.csv").write_text("year,spawners\n2020,-1\n")
    study.configure({"stock": {"runs": "runs.csv"}})
    with pytest.raises(JobError, match=r"(?s)read_stock.*runs\.csv, row 2"):
        run_study(tmp_path, ["results/stock/trend.csv"])


@on_small_study
def test_columns_have_the_types_that_they_would_have_without_rows(small_study):
    assert columns_of_other_kinds(small_study.results) == []
