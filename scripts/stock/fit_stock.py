"""One river's tables to its integrated fit."""

from finnock.stock.fits import fit_integrated
from finnock.stock.settings import Fitting
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    stem = job.wildcards.river
    settings = job.settings(Fitting)
    tables = fit_integrated(stem, job.read_all(), settings, job.seed, job.notes, job.threads)
    job.write(**tables)


run(main, globals())
