"""Result tables to the scale lab's page."""

from finnock.sea_trout.pages.scale_lab.page import scale_lab_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(scale_lab_page)


run(main, globals())
