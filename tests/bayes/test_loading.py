"""JAX and ArviZ load, whatever their version and the state of the cache folder."""

import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec

import pytest

from finnock.bayes import sampling
from finnock.messages import InputError

pytestmark = pytest.mark.skipif(not find_spec("numpyro"), reason="needs the bayes extra")

# Another job moves the stamp's scratch file away just before this one does.
LOSE_THE_RACE = """
import pathlib
replace = pathlib.Path.replace
def second(path, target):
    pathlib.Path.replace = replace
    print("raced for", target.name)
    replace(path, target)
    replace(path, target)
pathlib.Path.replace = second
"""
USE_ARVIZ = """
import os
from finnock.bayes.sampling import check_arviz
check_arviz()
print(os.environ["XDG_CACHE_HOME"])
"""


def output_with_cache(folder, script):
    import matplotlib

    # Matplotlib keeps its cache, as listing the fonts again is slow.
    places = {"XDG_CACHE_HOME": str(folder), "MPLCONFIGDIR": matplotlib.get_cachedir()}
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | places, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def test_arviz_loads_when_another_job_stamps_the_date_first(tmp_path):
    output = output_with_cache(tmp_path, LOSE_THE_RACE + USE_ARVIZ)
    assert output == ["raced for daily_warning", str(tmp_path)]


def test_arviz_loads_with_an_unusable_cache_folder(tmp_path):
    file = tmp_path / "file"
    file.touch()
    assert output_with_cache(file, USE_ARVIZ) == [str(file)]


def test_an_unusable_scratch_folder_is_not_blamed_on_the_install(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    sampling.check_arviz.cache_clear()
    with pytest.raises(InputError, match="Set TMPDIR") as raised:
        sampling.check_arviz()
    assert "pip install" not in str(raised.value)


def test_only_the_flag_that_xla_does_not_know_is_dropped():
    known = "--xla_backend_optimization_level=1"
    assert sampling.accepted_flags(("--xla_no_such_flag=1", known)) == (known,)


def test_a_trial_that_fails_for_another_reason_drops_every_flag(monkeypatch):
    monkeypatch.setattr(sampling, "_TRIAL", "raise SystemExit(1)")
    assert sampling.accepted_flags(("--xla_cpu_multi_thread_eigen=false",)) == ()
