"""The network to the sweeps of α and β."""

from finnock.bullhead import unmodelled
from finnock.bullhead.inputs.network import why_no_population
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.sweeps import sweep_dispersal
from finnock.bullhead.settings import Sweeps
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if why_no_population(job.read("patches")):
        job.write_empty(unmodelled.COLUMNS)
        return
    settings = job.settings(Sweeps)
    model = Model.from_tables(**job.read_all(), rates=settings)
    growth, patches = sweep_dispersal(model, settings.sweep, job.notes)
    job.write(sweep_growth=growth, sweep_patches=patches)


run(main, globals())
