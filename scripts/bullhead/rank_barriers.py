"""The network to its barriers, ranked."""

from finnock.bullhead import unmodelled
from finnock.bullhead.inputs.network import why_no_population
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.barriers import rank_barriers
from finnock.bullhead.settings import Rates
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if why_no_population(job.read("patches")):
        job.write_empty(unmodelled.COLUMNS)
        return
    tables = job.read_all()
    model = Model.from_tables(**tables, rates=job.settings(Rates))
    observed = tables["patches"]["observed_density"].to_numpy(float)
    job.write(barriers=rank_barriers(model, tables["links"], observed, job.notes))


run(main, globals())
