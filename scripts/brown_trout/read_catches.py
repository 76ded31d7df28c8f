"""The user's tables to checked ones, and Carle-Strub densities."""

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.removal import estimate_densities
from finnock.brown_trout.settings import Inputs
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    inputs = check_inputs(job.settings(Inputs), job.notes)
    job.origin = inputs.origin
    job.write(
        catches=inputs.catches,
        recaptures=inputs.recaptures,
        lengths=inputs.lengths,
        habitat=inputs.habitat,
        velocities=inputs.velocities,
        densities=estimate_densities(inputs.catches),
    )


run(main, globals())
