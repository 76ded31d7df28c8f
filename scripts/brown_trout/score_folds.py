"""The folds' predictions to scores."""

import pandas as pd

from finnock.brown_trout.outlook.validation import score
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    parts = [job.read_path(path) for path in job.input.predictions]
    predictions = pd.concat([part for part in parts if len(part)] or parts)
    folds = pd.concat([job.read_path(path) for path in job.input.convergence])
    job.write(predictions=predictions, folds=folds, validation=score(predictions))


run(main, globals())
