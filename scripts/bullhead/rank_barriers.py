"""The network to its barriers, ranked."""

from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.barriers import rank_barriers
from finnock.bullhead.settings import Rates
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = job.read_all()
    model = Model.from_tables(**tables, rates=job.settings(Rates))
    observed = tables["patches"]["observed_density"].to_numpy(float)
    job.write(barriers=rank_barriers(model, tables["links"], observed, job.notes))


run(main, globals())
