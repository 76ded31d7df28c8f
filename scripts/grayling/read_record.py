"""Temperature and discharge files to a daily record."""

from finnock.grayling.check import check_inputs
from finnock.grayling.settings import Record
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    record, observed, job.origin = check_inputs(job.settings(Record), job.notes)
    job.write(record=record, observed=observed)


run(main, globals())
