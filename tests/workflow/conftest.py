from functools import cache

import pytest
from releases import RELEASES


@pytest.fixture(scope="session")
def rerun(tmp_path_factory):
    """Gives a release's study, rerun in place with today's code. Each is run only once."""

    @cache
    def study_of(name):
        study = RELEASES[name].restore(tmp_path_factory.mktemp(name))
        study.run(*RELEASES[name]["targets"])
        return study

    return study_of


@pytest.fixture(scope="session")
def small_study(rerun):
    """Four branches and cross-validation, finished. Tests must not change it.

    Mark its tests with `releases.on_small_study`, so that only one worker runs it.
    """
    return rerun("1baaa4b")


@pytest.fixture(scope="session")
def full_study(rerun):
    """Like `small_study`, with all five branches and the scale lab: `releases.on_full_study`."""
    return rerun("168bc81")
