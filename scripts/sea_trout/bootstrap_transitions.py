"""Transitions to limits on λ, and the summary table."""

from finnock.sea_trout.settings import Resampling
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import (
    bootstrap_transitions,
    warn_of_few_replicates,
    with_limits,
)
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    bootstrap, draws = bootstrap_transitions(
        job.read("transitions"), job.settings(Resampling), job.seed
    )
    warn_of_few_replicates(job.settings(Resampling), job.notes)
    summary = with_limits(job.read("eigen"), bootstrap)
    job.write(summary=summary, bootstrap=bootstrap, bootstrap_draws=draws)


run(main, globals())
