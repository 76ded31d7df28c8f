"""Checked tables to status, trend and broods."""

from finnock.stock.settings import Assessment
from finnock.stock.status.assessment import assess
from finnock.stock.status.scales import Survey, renamed
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    runs, ages, limits, pairs = map(job.read, ("runs", "ages", "limits", "pairs"))
    survey = None
    if job.has("fish"):
        scales = [
            renamed(job.read(name), runs["river"], job.params.names)
            for name in ("fish", "life_histories")
        ]
        scales[0]["key_weight"] = job.read("key_weights")["key_weight"]
        survey = Survey.of(scales[0], scales[1], job.params.mature_whitling)
    settings = job.settings(Assessment)
    job.write(**assess(runs, ages, limits, pairs, survey, settings, job.seed, job.notes))


run(main, globals())
