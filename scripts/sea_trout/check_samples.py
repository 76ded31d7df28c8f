"""Fish to λ by year and the other checks on each sample."""

from finnock.sea_trout.settings import SampleChecks
from finnock.sea_trout.stage_matrix.resampling.sample_checks import check_samples
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    by_year, checks = check_samples(job.read_all(), job.settings(SampleChecks), job.seed)
    job.write(lambda_by_year=by_year, sample_checks=checks)


run(main, globals())
