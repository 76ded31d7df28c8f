"""The user's tables to checked ones, and each survey's own densities."""

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.densities import survey_densities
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
        densities=survey_densities(inputs),
    )


run(main, globals())
