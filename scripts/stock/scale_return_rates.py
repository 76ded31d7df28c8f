"""The trend and the scales to spawners' return rates."""

import pandas as pd

from finnock.stock.status.scales import renamed
from finnock.stock.status.trend import return_rates
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    trend = job.read("trend")
    scales = job.read("run") if job.has("run") else pd.DataFrame(columns=["river"])
    job.write(return_rates=return_rates(trend, renamed(scales, trend["river"], job.params.names)))


run(main, globals())
