"""The daily record and the counts to fitted constants."""

from finnock.grayling.calibration.fitting import calibrate
from finnock.grayling.settings import Calibration
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    record = job.read("record")
    observed = job.read("observed")
    settings = job.settings(Calibration)
    job.write(**calibrate(record, observed, settings, job.seed, job.notes))


run(main, globals())
