"""Aged and unaged fish to each river's age-length key."""

from finnock.sea_trout.scale_lab.survey_key import build_keys
from finnock.sea_trout.settings import AgeKey
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**build_keys(job.read("fish"), job.read("unaged"), job.settings(AgeKey), job.notes))


run(main, globals())
