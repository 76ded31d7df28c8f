"""Checked tables to one fold's predictions."""

from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.outlook.validation import run_fold
from finnock.brown_trout.settings import Validation
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Validation)
    design = make_design(**job.read_all(), calendar=settings)
    predictions, convergence = run_fold(design, job.wildcards.fold, settings, job.seed)
    job.write(predictions=predictions, convergence=convergence)


run(main, globals())
