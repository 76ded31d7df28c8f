"""Result tables to the brown trout page."""

from finnock.brown_trout.pages.findings import brown_trout_page, overview
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(brown_trout_page, overview)


run(main, globals())
