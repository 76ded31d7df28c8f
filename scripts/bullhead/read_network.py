"""The user's two tables to checked ones."""

from finnock.bullhead.check import check_inputs
from finnock.bullhead.settings import Inputs
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    patches, links, job.origin = check_inputs(job.settings(Inputs), job.notes)
    job.write(patches=patches, links=links)


run(main, globals())
