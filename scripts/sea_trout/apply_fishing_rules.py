"""Fish to harvest scenarios and the map of size limits."""

from finnock.sea_trout.settings import Fishing
from finnock.sea_trout.stage_matrix.what_if.fishing import apply_rules
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    scenarios, slot_map = apply_rules(job.read_all(), job.settings(Fishing), job.seed, job.notes)
    job.write(scenarios=scenarios, slot_map=slot_map)


run(main, globals())
