"""Fish to intervals on λ and the other statistics."""

from finnock.sea_trout.settings import FishResampling
from finnock.sea_trout.stage_matrix.resampling.fish_bootstrap import bootstrap_fish
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(intervals=bootstrap_fish(job.read_all(), job.settings(FishResampling), job.seed))


run(main, globals())
