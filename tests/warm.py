"""Runs Snakemake without paying for imports, which are most of the time of a small study.

Snakemake plans and runs the real rules, and each job's script still has a process of its own. But
that process is forked from one that has already imported the large packages. None of finnock is
imported ahead. `Study.run(cold=True)` starts everything afresh, as on a user's machine.
"""

import gc
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

# JAX is left out: it must not be forked.
_IMPORTED_AHEAD = [
    *("snakemake.cli", "snakemake.workflow", "snakemake.script", "snakemake.executors.local"),
    *("pandas", "scipy.stats", "scipy.optimize", "scipy.sparse.linalg", "statsmodels.formula.api"),
    *("matplotlib.figure", "matplotlib.backends.backend_svg", "mpltern", "xarray", "h5netcdf"),
    *("pydantic.main", "jinja2", "charset_normalizer"),
]
_FORK = multiprocessing.get_context("fork")


def _wait_for(context, function, *arguments):
    process = context.Process(target=function, args=arguments)
    process.start()
    process.join()
    return process.exitcode


def _job(script, folder):
    os.chdir(folder)
    return _wait_for(_FORK, runpy.run_path, script, None, "__main__")


def _snakemake(arguments, cores, environment, missing, log):
    gc.freeze()  # or every job would sweep, and so copy, all that was imported ahead
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    os.dup2(output, 1)
    os.dup2(output, 2)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))
    sys.modules.update(dict.fromkeys(missing))
    from snakemake.cli import main
    from snakemake.script import PythonScript

    with ProcessPoolExecutor(cores, _FORK) as launchers:
        launchers.submit(int).result()  # forks them now, before Snakemake has threads

        def execute_script(self, fname, edit=False):
            if status := launchers.submit(_job, str(fname), Path.cwd()).result():
                raise subprocess.CalledProcessError(status, str(fname))

        PythonScript.execute_script = execute_script
        # The default scheduler starts a solver for every choice of job.
        main(["--scheduler", "greedy", *arguments])


def run_snakemake(arguments, cores, missing=()):
    """The exit status and the output. Packages in `missing` seem not to be installed."""
    server = multiprocessing.get_context("forkserver")
    server.set_forkserver_preload(_IMPORTED_AHEAD)
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as log:
        words = list(map(str, arguments))
        status = _wait_for(server, _snakemake, words, cores, dict(os.environ), missing, log.name)
        return status, log.read()
