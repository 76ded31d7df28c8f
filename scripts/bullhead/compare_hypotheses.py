"""The network to λ and distributions under each hypothesis."""

from finnock.bullhead import unmodelled
from finnock.bullhead.inputs.network import Network, why_no_population
from finnock.bullhead.outlook.hypotheses import compare_hypotheses
from finnock.bullhead.settings import Hypotheses
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if why_no_population(job.read("patches")):
        job.write_empty(unmodelled.COLUMNS)
        return
    patches = job.read("patches")
    network = Network.from_tables(patches, job.read("links"))
    results = compare_hypotheses(
        network, patches, job.read("factors"), job.settings(Hypotheses), job.notes
    )
    job.write(**vars(results))


run(main, globals())
