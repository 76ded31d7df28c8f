"""Smolts, runs and sea ages to return rates, and to the place of a loss."""

from finnock.stock.settings import Assessment
from finnock.stock.smolts.results import INPUTS, smolt_tables
from finnock.stock.status.scales import Survey, renamed
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = {name: job.read(name) for name in INPUTS}
    survey = None
    if job.has("fish"):
        fish = renamed(job.read("fish"), tables["smolts"]["river"], job.params.names)
        survey = Survey(fish.assign(count=job.read("key_weights")["key_weight"]))
    job.write(**smolt_tables(tables, survey, job.settings(Assessment), job.seed, job.notes))


run(main, globals())
