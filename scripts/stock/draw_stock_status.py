"""Status and trend to each river's card."""

from finnock.stock.pages.status import status_cards
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    job.write_json(job.output.cards, status_cards(job.read_all(), job.origin))


run(main, globals())
