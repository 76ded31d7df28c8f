"""Spares each job on this machine the second that Python takes to start and import pandas.

Snakemake still plans every job and writes its script, and each still has a process of its own.
Jobs in a conda environment, a container or on a cluster start as usual.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
from concurrent.futures import Future
from itertools import count
from pathlib import Path
from typing import Any

from finnock.workflow.hooks import before_jobs

COLD_START = "FINNOCK_COLD_START"
# The arrays are small, and threads that exist before a fork are lost by it.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_ISOLATION = ("conda_env", "container_img", "env_modules", "shadow_dir", "bench_record")


class WarmServer:
    def __init__(self) -> None:
        reading, writing = os.pipe()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "finnock.workflow.warm_server", str(writing)],
            stdin=subprocess.PIPE,
            pass_fds=[writing],
            env=os.environ | _ONE_THREAD,
        )
        os.close(writing)
        self._numbers, self._lock, self._alive = count(), threading.Lock(), True
        self._waiting: dict[int, Future[int]] = {}
        threading.Thread(target=self._listen, args=(reading,), daemon=True).start()
        atexit.register(self._stop)

    def _stop(self) -> None:
        """Waiting for it makes its jobs count in the run's time and memory."""
        if self._waiting and self._process.stdin:
            self._process.stdin.close()  # it then ends its jobs
        else:
            self._process.kill()
        self._process.wait()

    def _listen(self, pipe: int) -> None:
        with os.fdopen(pipe) as answers:
            for line in answers:
                number, status = map(int, line.split())
                self._waiting.pop(number).set_result(os.waitstatus_to_exitcode(status))
        with self._lock:
            self._alive = False
            for job in self._waiting.values():
                job.set_result(1)

    def run(self, script: str) -> int | None:
        """The script's exit status; None if the server is gone, and so did not start it."""
        with self._lock:
            if not self._alive or self._process.stdin is None:
                return None
            number, job = next(self._numbers), Future[int]()
            self._waiting[number] = job
            request = {"number": number, "script": script, "folder": str(Path.cwd())}
            try:
                os.write(self._process.stdin.fileno(), json.dumps(request).encode() + b"\n")
            except BrokenPipeError:
                return None
        return job.result()


def start_jobs_warm(workflow: Any, script_kind: Any) -> None:
    """`script_kind` is Snakemake's class for Python scripts."""
    in_charge = workflow.is_main_process and workflow.modifier.is_main_snakefile()
    if in_charge and hasattr(script_kind, "execute_script") and not os.environ.get(COLD_START):
        before_jobs(workflow, lambda: _send_scripts_to(WarmServer(), script_kind))


def _send_scripts_to(server: WarmServer, script_kind: Any) -> None:
    cold = script_kind.execute_script

    def execute_script(script: Any, fname: str, edit: bool = False) -> None:
        isolated = edit or any(getattr(script, name, None) is not None for name in _ISOLATION)
        status = None if isolated else server.run(str(fname))
        if status is None:
            cold(script, fname, edit)
        elif status:
            raise subprocess.CalledProcessError(status, str(fname))

    script_kind.execute_script = execute_script
