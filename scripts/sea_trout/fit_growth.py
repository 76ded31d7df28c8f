"""Fish to growth curves."""

from finnock.sea_trout.growth.histories import fit_rivers
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(growth=fit_rivers(job.read("fish"), job.notes))


run(main, globals())
