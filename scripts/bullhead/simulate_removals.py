"""The network to the adults that each removal adds."""

from finnock.bullhead.outlook.removals import simulate_removals
from finnock.bullhead.settings import Removals
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    patches, links, factors, gains = map(job.read, ("patches", "links", "factors", "barrier_gains"))
    settings = job.settings(Removals)
    job.write(
        **simulate_removals(
            patches, links, factors, gains, settings, job.seed, job.notes, job.threads
        )
    )


run(main, globals())
