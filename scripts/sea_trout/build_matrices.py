"""Life histories to transitions and matrices."""

from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.transitions import count_transitions, matrix_table
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    rivers = job.read("rivers")
    modelled = rivers.loc[rivers["modelled"], ["river"]]
    transitions = modelled.merge(count_transitions(job.read("life_histories")), on="river")
    job.write(transitions=transitions, matrices=matrix_table(transitions, job.settings(Rates)))


run(main, globals())
