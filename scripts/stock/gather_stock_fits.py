"""The rivers' fits to one table of each kind."""

from finnock.stock.fits import gathered
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    names = [name for name, _ in job.output.items() if name != "notes"]
    job.write(**{name: gathered(name, map(job.read_path, job.input.get(name))) for name in names})
    job.notes = job.read_notes()


run(main, globals())
