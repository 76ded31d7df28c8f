"""Result tables to the stock page."""

from functools import partial

from finnock.stock.pages.page import Extras, overview, stock_page
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    names = {river.casefold(): name for river, name in job.params.names.items()}
    extras = Extras(job.read_json("cards"), names, job.params.no_sampler)
    job.publish(partial(stock_page, extras=extras), partial(overview, extras=extras))


run(main, globals())
