"""Stop before any resampling starts, if there would be too much of it."""

from finnock.sea_trout.effort import refuse_too_much_resampling
from finnock.sea_trout.settings import Replication
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    refuse_too_much_resampling(job.read("rivers"), job.settings(Replication))


run(main, globals())
