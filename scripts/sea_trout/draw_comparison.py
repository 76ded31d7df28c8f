"""Result tables to the comparison of rivers."""

from finnock.sea_trout.pages.comparison.overview import overview
from finnock.sea_trout.pages.comparison.page import comparison_page
from finnock.sea_trout.pages.scale_lab import readers_only
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if job.read("fish").empty:
        job.publish(readers_only.page, readers_only.overview)
    else:
        job.publish(comparison_page, overview)


run(main, globals())
