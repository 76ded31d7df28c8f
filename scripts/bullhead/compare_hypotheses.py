"""The network to λ and distributions under each hypothesis."""

from finnock.bullhead.inputs.network import Network
from finnock.bullhead.outlook.hypotheses import compare_hypotheses
from finnock.bullhead.settings import Hypotheses
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    patches = job.read("patches")
    network = Network.from_tables(patches, job.read("links"))
    results = compare_hypotheses(
        network, patches, job.read("factors"), job.settings(Hypotheses), job.notes
    )
    job.write(**vars(results))


run(main, globals())
