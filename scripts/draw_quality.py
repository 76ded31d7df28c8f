"""Result tables to the data quality page."""

from finnock.sea_trout.pages.quality import quality_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    job.write_text(job.output.page, quality_page(tables, job.shell()))


run(main, globals())
