"""Counts and ages to each river's forecast, hindcast and advice."""

from finnock.stock.forecast.results import forecast_tables
from finnock.stock.settings import Forecasting
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    rivers = job.read("rivers")
    abundance = job.read("abundance")
    age_counts = job.read("age_counts")
    settings = job.settings(Forecasting)
    job.write(**forecast_tables(rivers, abundance, age_counts, settings, job.notes))


run(main, globals())
