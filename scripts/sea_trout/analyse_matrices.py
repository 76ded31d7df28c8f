"""Transitions to λ, stable stages and elasticities."""

from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.eigen import analyse_rivers
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**vars(analyse_rivers(job.read("transitions"), job.settings(Rates), job.notes)))


run(main, globals())
