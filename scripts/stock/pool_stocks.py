"""All rivers' pairs to their pooled curves."""

from finnock.stock.fits import pool_rivers
from finnock.stock.settings import Fitting
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(
        **pool_rivers(job.read_all(), job.settings(Fitting), job.seed, job.notes, job.threads)
    )


run(main, globals())
