"""Checked tables to one fold's predictions."""

from finnock.brown_trout.inputs.surveys import why_no_model
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.settings import Validation
from finnock.brown_trout.validation.folds import empty_fold, run_fold
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Validation)
    tables = job.read_all()
    if why_no_model(tables["catches"]):
        job.write(**empty_fold(job.wildcards.fold))
        return
    design = make_design(**tables, calendar=settings)
    job.write(**run_fold(design, job.wildcards.fold, settings, job.seed, job.threads))


run(main, globals())
