"""Checked tables to posterior draws and their diagnostics."""

from finnock.bayes.diagnostics import warn_unless_converged
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.diagnostics import (
    fit_health,
    predictive_checks,
    warn_of_doubtful_parameters,
)
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.settings import Fit
from finnock.files import replacing
from finnock.study.seeds import random_stream
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Fit)
    design = make_design(**job.read_all(), calendar=settings)
    fit = sample_posterior(design, settings, job.seed)
    fit.posterior.attrs["data_origin"] = job.origin
    with replacing(job.output.draws) as scratch:
        fit.to_netcdf(str(scratch), compress=False)
    posterior = Posterior.from_draws(fit.posterior, design, settings.priors)
    parameters, health = fit_health(fit, design, settings.priors)
    warn_unless_converged(health, "brown_trout", job.notes)
    warn_of_doubtful_parameters(parameters, design, job.notes)
    fitted, checks = predictive_checks(posterior, random_stream(job.seed, "checks"), job.notes)
    job.write(parameters=parameters, convergence=health, fitted_catches=fitted, checks=checks)


run(main, globals())
