"""Result tables to the comparison of rivers."""

from finnock.sea_trout.pages.comparison import comparison_page, overview
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    shell = job.shell()
    job.write_text(job.output.page, comparison_page(tables, shell))
    job.write_json(job.output.overview, overview(tables, shell))


run(main, globals())
