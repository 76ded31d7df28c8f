"""Transitions to the life table response experiment."""

from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.differences import explain_differences
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    differences, cells = explain_differences(job.read("transitions"), job.settings(Rates))
    job.write(differences=differences, difference_cells=cells)


run(main, globals())
