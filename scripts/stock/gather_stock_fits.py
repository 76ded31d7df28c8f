"""The rivers' fits to one table of each kind."""

from finnock.stock.fit_plan import warn_of_fits_left_out
from finnock.stock.fits import gathered
from finnock.stock.settings import FitChoice
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    names = [name for name, _ in job.output.items() if name != "notes"]
    tables = {}
    for name in names:
        parts = [job.read_path(path) for path in job.input.get(name)]
        tables[name] = gathered(name, parts)
    job.write(**tables)
    job.notes = job.read_notes()
    warn_of_fits_left_out(
        job.read("rivers"), job.settings(FitChoice), job.params.has_sampler, job.notes
    )


run(main, globals())
