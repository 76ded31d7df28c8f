"""The daily record to stochastic growth and risk."""

from finnock.grayling.calibration.parameters import fitted, plausible
from finnock.grayling.outlook.risk import assess_risk
from finnock.grayling.settings import Risks
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    given = job.settings(Risks)
    settings = fitted(given, job.read("calibration"))
    variants = plausible(given, job.read("calibration_draws"))
    risk, curves = assess_risk(job.read("record"), settings, job.seed, job.notes, variants)
    job.write(risk=risk, risk_curves=curves)


run(main, globals())
