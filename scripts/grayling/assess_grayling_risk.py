"""The daily record to stochastic growth and risk."""

from finnock.grayling.outlook.risk import assess_risk
from finnock.grayling.settings import Risks
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    risk, curves = assess_risk(job.read("record"), job.settings(Risks), job.seed, job.notes)
    job.write(risk=risk, risk_curves=curves)


run(main, globals())
