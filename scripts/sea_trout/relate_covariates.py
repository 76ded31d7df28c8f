"""River covariates to their correlations with the run's life cycle, and with the matrix."""

from finnock.sea_trout.covariates import (
    RUN_RESPONSES,
    read_covariates,
    relate_covariates,
    river_places,
)
from finnock.sea_trout.settings import Covariates
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    eigen = job.read("eigen")
    runs = job.read("run")
    covariates, origin = read_covariates(job.settings(Covariates), job.notes)
    job.add_origin(origin)
    job.write(
        covariates=relate_covariates(eigen, covariates, job.notes),
        run_covariates=relate_covariates(runs, covariates, job.notes, RUN_RESPONSES),
        river_places=river_places(runs, covariates, job.notes),
    )


run(main, globals())
