"""Checked tables to one fold's predictions."""

from finnock.brown_trout.fit_plan import why_not_fitted
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.settings import Validation
from finnock.brown_trout.validation.folds import empty_fold, run_fold
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Validation)
    tables = job.read_all()
    if reason := why_not_fitted(tables["catches"], settings, job.params.has_sampler):
        job.notes.warn(reason)
        job.write(**empty_fold(job.wildcards.fold))
        return
    design = make_design(**tables, calendar=settings)
    job.write(**run_fold(design, job.wildcards.fold, settings, job.seed, job.threads))


run(main, globals())
