"""Result tables to the data quality page."""

from finnock.sea_trout.pages.quality import quality_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(quality_page)


run(main, globals())
