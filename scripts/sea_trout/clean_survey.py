"""Survey files to fish and exclusions."""

from finnock.sea_trout.settings import Cleaning
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Cleaning)
    table = read_survey(settings, job.notes)
    job.origin = table.origin
    # The seed is passed only when smolt ages are imputed, so that a new seed reruns nothing else.
    seed = job.params.get("seed", 0)
    survey = clean_survey(table, settings, seed, job.notes)
    job.write(**vars(survey))


run(main, globals())
