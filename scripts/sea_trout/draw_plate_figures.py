"""Result tables to the figures of every plate."""

from pathlib import Path

from finnock.sea_trout.pages.figures.batch import write_plate_figures
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    write_plate_figures(tables, Path(job.output.figures), job.origin, job.threads)


run(main, globals())
