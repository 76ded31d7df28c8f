"""The network to its pieces under warming."""

from finnock.bullhead import unmodelled
from finnock.bullhead.inputs.network import why_no_population
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.warming import warm_network
from finnock.bullhead.settings import Warmer
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if why_no_population(job.read("patches")):
        job.write_empty(unmodelled.COLUMNS)
        return
    tables = job.read_all()
    settings = job.settings(Warmer)
    model = Model.from_tables(**tables, rates=settings)
    job.write(**warm_network(model, tables["patches"], settings.warming, job.notes))


run(main, globals())
