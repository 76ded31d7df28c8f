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
record_run({}, submits=sys.argv[1] == "True")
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
    command = [sys.executable, "-c", OWNER, str(submits)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    process.stdout.readline()
    return process


def dead_owner(submits=False):
    with owner(submits) as process:
        process.send_signal(signal.SIGHUP)


def test_a_lock_is_cleared_only_once_its_owner_is_dead():
    with owner():
        assert recovery.clear_dead_locks() == []
        assert LOCK.exists()
    assert recovery.clear_dead_locks() == []
    assert not LOCK.exists()


def test_a_later_lock_of_the_same_name_is_not_the_dead_runs():
    dead_owner()
    os.utime(LOCK, ns=(1, 1))
    recovery.clear_dead_locks()
    assert LOCK.exists()


@pytest.mark.parametrize("where", ["started on elsewhere", "network file system"])
def test_where_death_cannot_be_known_the_lock_stays_and_that_is_said(monkeypatch, where):
    dead_owner()
    if "network" in where:
        monkeypatch.setattr(recovery, "on_network_disk", lambda: True)
    else:
        (record,) = Path(".snakemake/finnock-runs").iterdir()
        record.write_text(json.dumps(json.loads(record.read_text()) | {"host": "elsewhere"}))
    (remark,) = recovery.clear_dead_locks()
    assert where in remark
    assert LOCK.exists()


def test_jobs_still_on_the_cluster_are_not_submitted_again(tmp_path, monkeypatch):
    dead_owner(submits=True)
    squeue = tmp_path / "squeue"
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "squeue cannot say" in recovery.clear_dead_locks()[0]
    squeue.write_text(f"#!/bin/sh\necho '7 {tmp_path}'\necho '8 /another/study'\n")
    squeue.chmod(0o755)
    assert "scancel 7, " in recovery.clear_dead_locks()[0]
    assert LOCK.exists()
    with pytest.raises(InputError, match="scancel 7, "):
        recovery.refuse_to_submit_twice()
    squeue.write_text("#!/bin/sh\necho '8 /another/study'\n")
    recovery.clear_dead_locks()
    assert not LOCK.exists()


def test_a_run_that_may_be_going_is_never_called_cut_off(tmp_path, monkeypatch):
    monkeypatch.setattr(recovery, "on_network_disk", lambda: True)
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "squeue").write_text(f"#!/bin/sh\necho '7 {tmp_path}'\n")
    (tmp_path / "squeue").chmod(0o755)
    with owner(submits=True):
        assert recovery.clear_dead_locks() == []
    # From another login node, a live run looks like this.
    (remark,) = recovery.clear_dead_locks()
    assert "may well be still going" in remark
    assert "cut off" not in remark
    assert "scancel" not in remark
    assert LOCK.exists()


def test_a_dead_run_does_not_free_a_lock_that_a_live_one_claims():
    dead_owner()
    with owner():
        recovery.clear_dead_locks()
        assert LOCK.exists()


def test_a_job_knows_when_its_run_has_died(monkeypatch):
    with owner():
        (record,) = Path(".snakemake/finnock-runs").iterdir()
        monkeypatch.setenv("FINNOCK_RUN_RECORD", str(record))
        assert not recovery.own_run_has_died()
    assert recovery.own_run_has_died()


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
