import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

# As in Snakemake's jobs. More threads than this only spin while the other worker needs the core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=80)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support", "browsing")


def pytest_collection_modifyitems(items):
    """Shared runs first, then other runs, so that quick tests even out the workers at the end."""
    items.sort(
        key=lambda item: (
            item.path.parent.name != "workflow",
            not item.get_closest_marker("xdist_group"),
        )
    )


@pytest.fixture(scope="session")
def field():
    folder = os.environ.get("FINNOCK_FIELD_DATA")
    if not folder:
        pytest.skip("FINNOCK_FIELD_DATA is not set; other people's field data are not shipped")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def browser():
    program = os.environ.get("FINNOCK_CHROMIUM") or shutil.which("chromium")
    if not program:
        pytest.skip("no chromium on PATH, and FINNOCK_CHROMIUM is not set")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)
