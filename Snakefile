# finnock: from raw field data to demographic reports. The settings are in config/config.yaml.

import time

from snakemake.script import PythonScript
from snakemake.utils import min_version

min_version("9.27")

from finnock.workflow.planning import Branch, begin_run, code_digest, jobs_use_conda, needs
from finnock.workflow.planning import plan_study
from finnock.workflow.recovery import HISTORY_MARK
from finnock.workflow.terminal import say_done, say_failed
from finnock.workflow.warm_start import start_jobs_warm

STARTED = time.time()
STUDY = plan_study(workflow, config)
start_jobs_warm(workflow, PythonScript)
RUN_RECORDS = []
IN_CONDA = jobs_use_conda(workflow)
BRANCHES = list(STUDY.branches())
UNAVAILABLE = {} if IN_CONDA else STUDY.unavailable()
RUNNABLE = [branch for branch in BRANCHES if branch not in UNAVAILABLE]
ENVIRONMENT = "../../../environment.yml"


report: "workflow/captions/workflow.rst"


for branch in BRANCHES:

    include: f"workflow/rules/{branch}/main.smk"


include: "workflow/rules/report/main.smk"


rule all:
    default_target: True
    input:
        [getattr(rules, branch).input for branch in RUNNABLE],
        rules.draw_front_page.output,


onstart:
    RUN_RECORDS.append(begin_run(workflow))


onsuccess:
    RUN_RECORDS.pop().unlink(missing_ok=True)
    say_done(BRANCHES, UNAVAILABLE)


onerror:
    say_failed(STARTED)
