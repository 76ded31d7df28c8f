"""Settings and input files to a branch's provenance."""

import json

from finnock.study.provenance import describe_run
from finnock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = json.loads(job.params.settings)
    job.write_json(job.output[0], describe_run(settings, job.seed, job.params.checksums))


run(main, globals())
