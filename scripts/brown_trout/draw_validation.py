"""Result tables to the cross-validation page."""

from finnock.brown_trout.pages.validation import validation_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.publish(validation_page)
    job.write_json(job.output.basis, job.read_json("provenance"))


run(main, globals())
