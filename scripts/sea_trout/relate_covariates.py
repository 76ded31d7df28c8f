"""River covariates and eigen results to their correlations."""

from finnock.sea_trout.settings import Covariates
from finnock.sea_trout.stage_matrix.covariates import read_covariates, relate_covariates
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    eigen = job.read("eigen")
    covariates, origin = read_covariates(job.settings(Covariates), job.notes)
    job.add_origin(origin)
    job.write(covariates=relate_covariates(eigen, covariates, job.notes))


run(main, globals())
