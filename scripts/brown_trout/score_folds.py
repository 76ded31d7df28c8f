"""The folds' predictions to scores."""

import pandas as pd

from finnock.brown_trout.validation.scores import parameter_shifts, score
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    tables = {}
    for name in ("predictions", "parameters", "convergence"):
        parts = [job.read_path(path) for path in job.input[name]]
        tables[name] = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    job.write(
        predictions=tables["predictions"],
        folds=tables["convergence"],
        validation=score(tables["predictions"]),
        fold_parameters=tables["parameters"],
        parameter_shifts=parameter_shifts(tables["parameters"]),
    )


run(main, globals())
