"""One river's tables to its curves and forecasts."""

from finnock.stock.fits import fit_one_river
from finnock.stock.settings import Fitting
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    stem = job.wildcards.river
    settings = job.settings(Fitting)
    tables = fit_one_river(stem, job.read_all(), settings, job.seed, job.notes, job.threads)
    job.write(**tables)


run(main, globals())
