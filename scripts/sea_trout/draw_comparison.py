"""Result tables to the comparison of rivers."""

from finnock.sea_trout.pages.comparison.overview import overview
from finnock.sea_trout.pages.comparison.page import comparison_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(comparison_page, overview)


run(main, globals())
