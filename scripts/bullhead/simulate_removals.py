"""The network to the adults that each removal adds."""

from finnock.bullhead.outlook.removals import simulate_removals
from finnock.bullhead.settings import Removals
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = simulate_removals(
        patches=job.read("patches"),
        links=job.read("links"),
        factors=job.read("factors"),
        barrier_gains=job.read("barrier_gains"),
        settings=job.settings(Removals),
        seed=job.seed,
        notes=job.notes,
        threads=job.threads,
    )
    job.write(**tables)


run(main, globals())
