"""The daily record to scenarios and the flow map."""

from finnock.grayling.outlook.scenarios import run_scenarios
from finnock.grayling.settings import Options
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**vars(run_scenarios(job.read("record"), job.settings(Options))))


run(main, globals())
