"""The user's tables to checked ones."""

from finnock.stock.inputs.reading import read_stock
from finnock.stock.settings import Inputs
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    checked = read_stock(job.settings(Inputs), job.notes)
    job.origin = checked.origin
    job.write(runs=checked.runs, ages=checked.ages, limits=checked.limits, pairs=checked.pairs)
    job.write(smolts=checked.smolts, sea_ages=checked.sea_ages)


run(main, globals())
