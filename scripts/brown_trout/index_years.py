"""Every survey's estimate to a yearly index and its trend."""

from finnock.brown_trout.yearly_index import yearly_index
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    index, trend = yearly_index(job.read("calibrated"), job.notes)
    job.write(yearly_index=index, index_trend=trend)


run(main, globals())
