import os
import re
import subprocess

from browsing import opened, page_faults
from support import BIN, ROOT, Study, example_config

from finnock.cli import main


def test_the_walk_through(tmp_path, browser):
    """Runs the page's commands, and finds all that it quotes."""
    page = (ROOT / "docs/walk-through.md").read_text()
    (tmp_path / ".venv").symlink_to(BIN.parent)
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    script = "\n".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    for line in re.search(r"```text\n(.*?)```", page, re.DOTALL)[1].splitlines():
        assert line in done.stdout
    plate = tmp_path / re.search(r"`(tywi/\S+/plates/\S+html)`", page)[1]
    shown = " ".join(opened(browser, plate).inner_text("main").split())
    quotes = re.findall(r"^> (.*)", page, re.MULTILINE)
    rules = re.findall(r"^\| (.*50 cm.*) \|", page, re.MULTILINE)
    assert (len(quotes), len(rules)) == (4, 2)
    for text in (*quotes, *rules):
        assert text.replace(" | ", " ") in shown
    for path in tmp_path.glob("tywi/results/**/*.html"):
        assert page_faults(browser, path) == [], path


def test_check_lists_the_problems_of_all_files_at_once(tmp_path, capsys):
    Study(tmp_path, {"sea_trout": {"survey": ["a.csv", "b.csv", "gone.csv"]}})
    (tmp_path / "a.csv").write_text("river,size\nA,1\n")
    (tmp_path / "b.csv").write_text("")
    assert main(["check", str(tmp_path)]) == 1
    output = capsys.readouterr().out
    for part in (
        "a.csv, row 1: no column for `length`",
        "b.csv is empty",
        "gone.csv cannot be",
        "5 errors",
    ):
        assert part in output
    assert not (tmp_path / "results").exists()


def test_init_writes_a_valid_study_and_never_overwrites_one(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    assert main(["check", str(tmp_path)]) == 0
    (tmp_path / "config/config.yaml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert (tmp_path / "config/config.yaml").read_text() == "mine"
    assert "already there" in capsys.readouterr().err


def test_a_python_whose_path_has_a_space(tmp_path):
    (tmp_path / "my env").symlink_to(BIN.parent)
    study = Study(tmp_path / "study", example_config("bullhead"))
    command = [
        tmp_path / "my env/bin/python",
        "-m",
        "snakemake",
        *study.command("results/bullhead/links.csv")[1:],
    ]
    cold = os.environ | {"FINNOCK_COLD_START": "1"}  # as on a cluster
    subprocess.run(command, check=True, capture_output=True, env=cold)
    assert len(study.table("bullhead/links")) == 13


def test_check_catches_a_what_if_without_its_covariate_before_any_fit(tmp_path, capsys):
    config = example_config("brown_trout")
    del config["brown_trout"]["habitat"]
    Study(tmp_path, config)
    assert main(["check", str(tmp_path)]) == 1
    assert '"shelter" is not a covariate' in capsys.readouterr().out


def test_an_unusable_cache_folder_is_named_with_its_remedy(tmp_path, capsys, monkeypatch):
    Study(tmp_path, example_config("bullhead"))
    (tmp_path / "a file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a file"))
    assert main(["run", str(tmp_path)]) == 1
    assert "Set XDG_CACHE_HOME" in capsys.readouterr().err
