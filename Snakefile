# finnock: from raw field data to demographic reports. The settings are in config/config.yaml.

import time

from snakemake.utils import min_version

min_version("9.27")

from finnock.workflow.planning import Branch, code_digest, needs, plan_study
from finnock.workflow.recovery import HISTORY_MARK
from finnock.workflow.terminal import say_done, say_failed

STARTED = time.time()
STUDY = plan_study(workflow, config)
BRANCHES = list(STUDY.branches())
UNAVAILABLE = STUDY.unavailable()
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


onsuccess:
    say_done(BRANCHES, UNAVAILABLE)


onerror:
    say_failed(STARTED)
