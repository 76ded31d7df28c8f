"""The daily record to the population and its sensitivities."""

from finnock.grayling.calibration.parameters import SHARE, estimates, fitted
from finnock.grayling.model.simulation import simulate
from finnock.grayling.outlook.count_fit import compare_counts
from finnock.grayling.outlook.sensitivity import parameter_sensitivity, starting_young
from finnock.grayling.settings import Model
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    record = job.read("record")
    calibration = job.read("calibration")
    model = fitted(job.settings(Model), calibration)
    share = estimates(calibration).get(SHARE, 1)
    simulation = simulate(record, model, job.notes)
    counts, fit = compare_counts(
        job.read("observed"), simulation.trajectory, model, job.notes, share
    )
    job.write(
        **vars(simulation),
        counts=counts,
        count_fit=fit,
        sensitivity=parameter_sensitivity(record, model),
        starting_young=starting_young(record, model),
    )


run(main, globals())
