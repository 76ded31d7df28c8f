"""Fish and growth curves to life histories."""

from finnock.sea_trout.growth.histories import growth_fits, rebuild_histories
from finnock.sea_trout.settings import Eggs
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    curves = growth_fits(job.read("growth"))
    job.write(life_histories=rebuild_histories(job.read("fish"), curves, job.settings(Eggs)))


run(main, globals())
