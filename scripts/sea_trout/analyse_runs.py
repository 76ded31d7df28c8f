"""Fish to each river's life cycle and fishing rules."""

from finnock.sea_trout.run.analysis import analyse_runs
from finnock.sea_trout.run.assumed import list_assumptions
from finnock.sea_trout.scale_lab.survey_key import with_key
from finnock.sea_trout.settings import RunSettings
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    rivers = job.read("rivers").query("modelled")["river"].tolist()
    fish = with_key(job.read("fish"), job.read("key_weights"))
    settings = job.settings(RunSettings)
    list_assumptions(fish[fish["river"].isin(rivers)], settings, job.notes)
    job.write(**analyse_runs(fish, rivers, settings, job.seed, job.notes))


run(main, globals())
