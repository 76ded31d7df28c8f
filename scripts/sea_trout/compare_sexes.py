"""Fish to the analysis of covariance."""

from finnock.sea_trout.growth.sex_effect import compare_sexes
from finnock.sea_trout.run.sexes import rivers_counting_females
from finnock.sea_trout.settings import EggWeights
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    fish = job.read("fish")
    egg_weights = "females" if rivers_counting_females(fish, job.settings(EggWeights)) else "all"
    job.write(sex_ancova=compare_sexes(fish, job.notes, egg_weights))


run(main, globals())
