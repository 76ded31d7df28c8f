"""Posterior draws to the tables that answer users' questions."""

from finnock.brown_trout import unfitted
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.outlook import long_run
from finnock.brown_trout.outlook import summaries as outlook
from finnock.brown_trout.settings import Outlook
from finnock.study.seeds import random_stream
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.settings(Outlook)
    tables = job.read_all()
    if tables.pop("convergence").empty:
        job.write_empty(unfitted.COLUMNS)
        return
    import xarray  # comes with the bayes extra

    design = make_design(**tables, calendar=settings)
    with xarray.open_dataset(job.input.draws, group="posterior", engine="h5netcdf") as draws:
        posterior = Posterior.from_draws(draws, design, settings.priors)
    floods = long_run.flood_futures(posterior, random_stream(job.seed, "floods"))
    job.write(
        mortality=outlook.stage_mortality(posterior),
        effects=outlook.covariate_effects(posterior),
        flood_curve=outlook.flood_curve(posterior),
        series=outlook.series(
            posterior, settings.forecast_years, random_stream(job.seed, "forecast")
        ),
        reaches=long_run.diagnose_reaches(posterior, floods),
        what_ifs=long_run.what_ifs(posterior, floods, settings, job.notes),
        survival=outlook.apparent_survival(posterior),
    )


run(main, globals())
