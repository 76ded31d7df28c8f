"""The daily record to scenarios and the flow map."""

from finnock.grayling.calibration.parameters import fitted, plausible
from finnock.grayling.outlook.scenarios import run_scenarios
from finnock.grayling.settings import Options
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    given = job.settings(Options)
    settings = fitted(given, job.read("calibration"))
    variants = plausible(given, job.read("calibration_draws"))
    job.write(**vars(run_scenarios(job.read("record"), settings, variants)))


run(main, globals())
