"""An estimate with limits for every survey, and what the calibration rests on."""

from finnock.brown_trout.capture.surveys import calibrate
from finnock.brown_trout.settings import Capture
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    catchability = job.settings(Capture).catchability
    result = calibrate(
        job.read("catches"), job.read("recaptures"), catchability, job.seed, job.notes
    )
    job.write(calibrated=result.estimates, calibration=result.calibration)


run(main, globals())
