"""Whose locks are cleared, and whose are not."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import BIN, Study, brief_grayling

from finnock.files import replacing
from finnock.messages import InputError
from finnock.workflow import recovery

LOCK = Path(".snakemake/locks/0.output.lock")
OWNER = """
import sys
from finnock.workflow.recovery import record_run
record_run([sys.argv[1]], submits=sys.argv[2] == "True")
print(flush=True)
sys.stdin.read()
"""


@pytest.fixture(autouse=True)
def in_a_locked_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(recovery, "on_network_disk", lambda: False)
    LOCK.parent.mkdir(parents=True)
    LOCK.write_text("results/index.html\n")


def owner(submits=False):
    command = [sys.executable, "-c", OWNER, LOCK, str(submits)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    process.stdout.readline()
    return process


def dead_owner(submits=False):
    with owner(submits) as process:
        process.send_signal(signal.SIGHUP)


def test_a_lock_is_cleared_only_once_its_owner_is_dead():
    with owner():
        assert recovery.recover() == []
        assert LOCK.exists()
    assert recovery.recover() == []
    assert not LOCK.exists()


def test_a_later_lock_of_the_same_name_is_not_the_dead_runs():
    dead_owner()
    os.utime(LOCK, ns=(1, 1))
    recovery.recover()
    assert LOCK.exists()


@pytest.mark.parametrize("where", ["started on elsewhere", "network file system"])
def test_where_death_cannot_be_known_the_lock_stays_and_that_is_said(monkeypatch, where):
    dead_owner()
    if "network" in where:
        monkeypatch.setattr(recovery, "on_network_disk", lambda: True)
    else:
        (record,) = Path(".snakemake/finnock-runs").iterdir()
        record.write_text(json.dumps(json.loads(record.read_text()) | {"host": "elsewhere"}))
    (remark,) = recovery.recover()
    assert where in remark
    assert LOCK.exists()


def test_jobs_still_on_the_cluster_are_not_submitted_again(tmp_path, monkeypatch):
    dead_owner(submits=True)
    squeue = tmp_path / "squeue"
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="squeue cannot say"):
        recovery.recover()
    squeue.write_text(f"#!/bin/sh\necho '7 {tmp_path}'\necho '8 /another/study'\n")
    squeue.chmod(0o755)
    with pytest.raises(InputError, match="scancel 7, "):
        recovery.recover()
    assert LOCK.exists()
    squeue.write_text("#!/bin/sh\necho '8 /another/study'\n")
    recovery.recover()
    assert not LOCK.exists()


def test_two_writers_of_one_file_do_not_share_a_scratch_file():
    with replacing("table.csv") as first, replacing("table.csv") as second:
        first.write_text("first")
        second.write_text("second")
    assert Path("table.csv").read_text() == "first"


def test_neither_a_dry_nor_a_real_run_clears_another_workflows_lock(tmp_path):
    Study(tmp_path, {"grayling": brief_grayling()})
    subprocess.run([BIN / "finnock", "run", ".", "-n"], check=True, capture_output=True)
    done = subprocess.run([BIN / "finnock", "run", "."], capture_output=True, text=True)
    assert "Another run holds the lock" in done.stderr
    assert done.returncode == 1
    assert LOCK.exists()
