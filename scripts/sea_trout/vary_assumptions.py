"""Transitions to λ under other assumptions, and with resident trout."""

from finnock.sea_trout.settings import Assumptions
from finnock.sea_trout.stage_matrix.what_if.assumptions import vary_assumptions
from finnock.sea_trout.stage_matrix.what_if.residents import add_residents
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    transitions = job.read("transitions")
    settings = job.settings(Assumptions)
    job.write(
        **vary_assumptions(transitions, settings), residents=add_residents(transitions, settings)
    )


run(main, globals())
