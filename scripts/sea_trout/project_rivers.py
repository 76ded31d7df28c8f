"""Fish to projections."""

from finnock.sea_trout.settings import Projections
from finnock.sea_trout.stage_matrix.what_if.projection import project_rivers
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    projections, outlook = project_rivers(job.read_all(), job.settings(Projections), job.seed)
    job.write(projections=projections, outlook=outlook)


run(main, globals())
