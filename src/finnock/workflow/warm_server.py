"""Imports the large packages once, and forks each job from that. `warm_start.py` starts it.

A request is a line of JSON on standard input. Each is answered on the pipe named by the argument,
with its number and its exit status. The jobs end when the run that sent them does.
"""

import gc
import json
import os
import runpy
import select
import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any

# In the order that jobs need them, with any function to call. JAX must not be forked.
_AT_FIRST = [
    "snakemake.iocontainers",
    "snakemake.logging",
    "finnock.workflow.job",
    "finnock.tables",
]
_WHEN_IDLE = [
    "finnock.study.config",
    "scipy.special",
    "scipy.optimize",
    "finnock.report.plotting",
    "finnock.report.figures",
    "matplotlib.backends.backend_svg",
    "finnock.report.tables",
    "finnock.report.page:page_template",
    "scipy.stats",
]


def _be_the_job(request: dict[str, Any]) -> None:
    status = 1
    try:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.chdir(request["folder"])
        sys.argv = [request["script"]]
        runpy.run_path(request["script"], run_name="__main__")
        status = 0
    except SystemExit as stop:
        status = int(bool(stop.code))
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(status)


def serve(answers: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    for name in _AT_FIRST:
        import_module(name)
    waiting, unread = list(_WHEN_IDLE), b""
    running: dict[int, int] = {}
    while True:
        if select.select([0], [], [], 0 if waiting else 0.005 if running else None)[0]:
            if not (more := os.read(0, 1 << 16)):
                break
            *lines, unread = (unread + more).split(b"\n")
            for request in map(json.loads, lines):
                gc.freeze()  # or each job would sweep, and so copy, all that was imported
                if not (job := os.fork()):
                    os.close(answers)
                    gc.enable()
                    _be_the_job(request)
                running[job] = request["number"]
        elif waiting:
            with suppress(Exception):  # the job that needs it will say what is wrong
                module, _, prepare = waiting.pop(0).partition(":")
                getattr(import_module(module), prepare, lambda: None)()
        while running and (ended := os.waitpid(-1, os.WNOHANG))[0]:
            with suppress(BrokenPipeError):
                os.write(answers, b"%d %d\n" % (running.pop(ended[0]), ended[1]))
    for job in running:
        os.kill(job, signal.SIGKILL)
    os._exit(0)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
