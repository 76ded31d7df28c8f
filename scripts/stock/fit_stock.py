"""One river's tables to its curves and forecasts."""

from finnock.stock.fits import fit_one_river
from finnock.stock.settings import Fitting
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(
        **fit_one_river(
            job.wildcards.river,
            job.read_all(),
            job.settings(Fitting),
            job.seed,
            job.notes,
            job.threads,
        )
    )


run(main, globals())
