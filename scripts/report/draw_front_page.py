"""The branches' overviews to the front page."""

from pathlib import Path

from finnock.report.front_page import front_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    page, provenance = front_page(Path(job.output.page).parent, job.params.branches)
    job.write_json(job.output.provenance, provenance)
    job.write_text(job.output.page, page)


run(main, globals())
