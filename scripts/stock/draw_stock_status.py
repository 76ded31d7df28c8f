"""Status and trend to each river's card."""

from finnock.report.shell import Shell
from finnock.stock.pages.status import status_cards
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    shell = Shell(job.origin, tuple(job.read_notes()))
    job.write_json(job.output.cards, status_cards(tables, shell))


run(main, globals())
