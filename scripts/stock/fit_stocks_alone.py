"""All rivers' pairs to the curve of each alone."""

from finnock.stock.fits import fit_rivers_alone
from finnock.stock.settings import CurveChoice
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    curve = job.settings(CurveChoice).curve
    job.write(**fit_rivers_alone(job.read_all(), curve, job.seed, job.notes))


run(main, globals())
