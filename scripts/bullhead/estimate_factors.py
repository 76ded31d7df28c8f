"""Observed densities to survival factors."""

from finnock.bullhead import unmodelled
from finnock.bullhead.inputs.network import Network, why_no_population
from finnock.bullhead.model.factors import estimate_factors, factors_in_use
from finnock.bullhead.settings import Estimation
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    if why_no_population(job.read("patches")):
        job.write_empty(unmodelled.COLUMNS)
        return
    patches = job.read("patches")
    network = Network.from_tables(patches, job.read("links"))
    observed = patches["observed_density"].to_numpy(float)
    in_use = bool(patches["survival_factor"].isna().all())
    estimates = estimate_factors(network, observed, job.settings(Estimation), job.notes, in_use)
    job.write(factors=factors_in_use(patches, estimates, job.notes))


run(main, globals())
