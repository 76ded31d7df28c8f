"""The network to its connectivity and each removal's gain."""

from finnock.bullhead.connectivity.indices import connectivity
from finnock.bullhead.connectivity.stretches import Stretches
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    stretches = Stretches.from_tables(**job.read_all())
    indices, gains = connectivity(stretches, job.notes)
    job.write(connectivity=indices, barrier_gains=gains)


run(main, globals())
