"""A SLURM cluster of one node on loopback, for as long as a `with` block lasts."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from ipaddress import ip_address
from pathlib import Path

# Job steps do not get SLURM_CONF, so the config has to be at the default path.
CONFIG = Path("/etc/slurm/slurm.conf")
MARK = "# Written by finnock's make test-cluster, and removed when it ends."
SETTINGS = """{mark}
ClusterName=finnock
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={state}/munge.socket
StateSaveLocation={state}
SlurmdSpoolDir={state}/spool
SlurmctldPidFile={state}/slurmctld.pid
SlurmdPidFile={state}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MinJobAge=86400
NodeName={host} NodeAddr=127.0.0.1 CPUs={cores} RealMemory=32000
PartitionName=main Nodes=ALL Default=YES State=UP
"""


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True).stdout


def _refuse_unless_free(host: str) -> None:
    if missing := [p for p in ("munged", "slurmctld", "slurmd", "sbatch") if not shutil.which(p)]:
        raise SystemExit(
            f"Not found: {', '.join(missing)}. On Debian: apt-get install slurmctld slurmd "
            "slurm-client munge"
        )
    if os.geteuid():
        raise SystemExit(f"This needs root, to write {CONFIG} and to run slurmd.")
    if (
        "SLURM_CONF" in os.environ
        or CONFIG.is_symlink()
        or (CONFIG.exists() and not CONFIG.read_text().startswith(MARK))
    ):
        raise SystemExit(
            f"This machine already has a SLURM config ({CONFIG} or SLURM_CONF). It is "
            "left as it is."
        )
    if CONFIG.exists() and "is UP" in output_of("scontrol", "ping"):
        raise SystemExit("Another make test-cluster is running on this machine.")
    if not ip_address(socket.gethostbyname(host)).is_loopback:
        raise SystemExit(
            f"SLURM would listen on the address of {host}, which is not a loopback one."
        )


def _wait_for(ready: Callable[[], object], what: str, state: Path) -> None:
    deadline = time.monotonic() + 60
    while not ready():
        if time.monotonic() > deadline:
            raise SystemExit(
                f"{what} did not start:\n{(state / 'daemons.log').read_text()[-3000:]}"
            )
        time.sleep(0.3)


@contextmanager
def one_node_slurm(state: Path, cores: int) -> Iterator[None]:
    host = socket.gethostname().split(".")[0]
    _refuse_unless_free(host)
    with ExitStack() as cleanup:
        log = cleanup.enter_context((state / "daemons.log").open("w"))

        def start(*command: str) -> None:
            daemon = cleanup.enter_context(subprocess.Popen(command, stdout=log, stderr=log))
            cleanup.callback(daemon.terminate)

        CONFIG.write_text(SETTINGS.format(mark=MARK, host=host, state=state, cores=cores))
        cleanup.callback(CONFIG.unlink)
        (state / "munge.key").touch(0o600)
        (state / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{kind}-file={state}/munge.{kind}" for kind in ("key", "pid", "seed")]
        start("munged", "--foreground", "--force", f"--socket={state}/munge.socket", *files)
        _wait_for((state / "munge.socket").exists, "munged", state)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        _wait_for(lambda: "idle" in output_of("sinfo", "--noheader"), "SLURM", state)
        cleanup.callback(output_of, "scancel", "--partition=main")
        yield
