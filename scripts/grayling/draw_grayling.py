"""Result tables to the grayling page."""

from finnock.grayling.pages.page import grayling_page, overview
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(grayling_page, overview)


run(main, globals())
