"""Every lean study that `finnock check` calls ready runs to its pages.

Each is run as it is without the bayes extra, and with short samplers if its branch has any. Those
that `check` refuses are skipped. Choose some with -k, as in -k "not sampled".
"""

from pathlib import Path

import pytest
from lean_studies import BRIEF, LeanStudy, lean_studies, runs_if_ready

STUDIES = lean_studies()
WITH_SAMPLERS = [study for study in STUDIES if "sampler" in BRIEF[study.branch]]


def _try(study: LeanStudy, folder: Path, samplers: bool) -> None:
    if not runs_if_ready(study, folder, samplers):
        assert study.change != "whole"
        pytest.skip("check refuses it")


@pytest.mark.parametrize("study", STUDIES, ids=str)
def test_plain(study: LeanStudy, tmp_path: Path) -> None:
    _try(study, tmp_path, samplers=False)


@pytest.mark.parametrize("study", WITH_SAMPLERS, ids=str)
def test_sampled(study: LeanStudy, tmp_path: Path) -> None:
    _try(study, tmp_path, samplers=True)
