"""Result tables to the bullhead page."""

from finnock.bullhead.pages.page import bullhead_page, overview
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(bullhead_page, overview)


run(main, globals())
