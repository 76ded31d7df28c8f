"""The rivers' fits to one table of each kind."""

from finnock.stock.fits import gathered
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    names = [name for name, _ in job.output.items() if name != "notes"]
    tables = {}
    for name in names:
        parts = [job.read_path(path) for path in job.input.get(name)]
        tables[name] = gathered(name, parts)
    job.write(**tables)
    job.notes = job.read_notes()


run(main, globals())
