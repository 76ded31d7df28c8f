"""Fish to the analysis of covariance."""

from finnock.sea_trout.growth.sex_effect import compare_sexes
from finnock.sea_trout.settings import EggWeights
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(
        sex_ancova=compare_sexes(job.read("fish"), job.notes, job.settings(EggWeights).egg_weights)
    )


run(main, globals())
