"""Checked tables to status, trend and broods."""

from collections.abc import Iterable

from finnock.stock.settings import Assessment
from finnock.stock.status.assessment import assess
from finnock.stock.status.scales import Survey, renamed
from finnock.workflow.job import Job, run


def read_survey(job: Job, rivers: Iterable[str]) -> Survey:
    fish = renamed(job.read("fish"), rivers, job.params.names)
    fish["key_weight"] = job.read("key_weights")["key_weight"]
    histories = renamed(job.read("life_histories"), rivers, job.params.names)
    return Survey.of(fish, histories, job.params.mature_whitling)


def main(job: Job) -> None:
    runs = job.read("runs")
    ages = job.read("ages")
    limits = job.read("limits")
    pairs = job.read("pairs")
    survey = read_survey(job, runs["river"]) if job.has("fish") else None
    settings = job.settings(Assessment)
    smolt_rivers = job.read("smolts")["river"]
    job.write(
        **assess(runs, ages, limits, pairs, survey, settings, job.seed, job.notes, smolt_rivers)
    )


run(main, globals())
