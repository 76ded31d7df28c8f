"""The network to its pieces under warming."""

from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.warming import warm_network
from finnock.bullhead.settings import Warmer
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables, settings = job.read_all(), job.settings(Warmer)
    model = Model.from_tables(**tables, rates=settings)
    job.write(**warm_network(model, tables["patches"], settings.warming, job.notes))


run(main, globals())
