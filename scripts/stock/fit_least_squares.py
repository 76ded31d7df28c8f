"""Stock and recruits to their least-squares curves."""

from finnock.stock.curves.least_squares import fit_least_squares
from finnock.stock.settings import CurveChoice
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    curve = job.settings(CurveChoice).curve
    job.write(least_squares=fit_least_squares(job.read("fitted_pairs"), curve))


run(main, globals())
