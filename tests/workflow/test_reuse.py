"""The workflow as a module, in Snakemake's report and on a cluster; and reruns after code edits."""

import os
import re
import runpy
import shutil
import subprocess
import zipfile

import yaml
from support import BIN, ROOT, Study, example_config, rules_in


def test_as_a_module_of_another_workflow(tmp_path):
    section = example_config("grayling")["grayling"] | {"scenarios": {}}
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(
        yaml.safe_dump({"mine": 1, "fish": {"grayling": section}})
    )
    page = (ROOT / "docs/running.md").read_text()
    (tmp_path / "Snakefile").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    done = subprocess.run(
        [BIN / "snakemake", "--cores", "2"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
    assert "grayling/grayling.html" in (tmp_path / "results/index.html").read_text()


def test_snakemakes_report_and_reruns_after_code_edits(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "src/finnock", tmp_path / "library/finnock")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "library"), prepend=os.pathsep)
    config = example_config("grayling")
    config["grayling"]["scenarios"] = {}
    study = Study(tmp_path, config)
    study.run()
    study.run("--report", tmp_path / "report.zip")
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        assert any(name.endswith("grayling.html") for name in report.namelist())
        assert "losses by cause" in report.read("report/report.html").decode()

    def after_editing(name):
        with (tmp_path / "library/finnock" / name).open("a") as file:
            file.write("# edited\n")
        return rules_in(study.run("--dry-run"))

    assert after_editing("bullhead/model.py") == set()
    assert after_editing("grayling/pages/figures.py") == {"draw_grayling", "draw_front_page", "all"}
    assert "simulate_grayling" in after_editing("grayling/projection.py")


def test_every_submitted_rule_has_its_memory_and_run_time():
    text = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    rules = re.findall(r"^(?:rule|checkpoint) (\w+):\n((?:    .*\n)+)", text, re.MULTILINE)
    submitted = {name for name, body in rules if "script:" in body and "localrule" not in body}
    resources = yaml.safe_load((ROOT / "workflow/profiles/slurm/config.yaml").read_text())[
        "set-resources"
    ]
    assert set(resources) == submitted
    assert all(set(entry) == {"mem_mb", "runtime"} for entry in resources.values())


def test_the_shipped_examples_are_what_their_generators_give():
    for name, table in runpy.run_path(str(ROOT / "resources/generate.py"))["examples"]().items():
        same = table.to_csv(index=False) == (ROOT / "resources" / name).read_text()
        assert same, f"{name} is out of date: run make examples"


def test_the_library_pages_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.DOTALL)
    assert len(examples) >= 3
    for example in examples:
        exec(example, {})
