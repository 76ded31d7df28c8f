"""Writes the example inputs again from their seeded generators: `make examples`."""

from pathlib import Path

import pandas as pd

from finnock.brown_trout.example import simulate_study
from finnock.bullhead.example import make_bez_patches
from finnock.grayling.example import make_counts, make_record
from finnock.sea_trout.example import make_river_covariates, make_survey
from finnock.stock.example import make_stock

RESOURCES = Path(__file__).parent


def reference(name: str) -> pd.DataFrame:
    return pd.read_csv(RESOURCES / "reference" / f"{name}.csv")


def examples() -> dict[str, pd.DataFrame]:
    record = make_record(
        reference("grayling/ain_reproduction"), reference("grayling/ain_july_means")
    )
    return {
        "sea_trout/survey.csv": make_survey(
            reference("sea_trout/transition_counts"), reference("sea_trout/published_growth")
        ),
        "sea_trout/river_covariates.csv": make_river_covariates(
            reference("sea_trout/published_summary")["river"]
        ),
        **{f"stock/{name}.csv": table for name, table in make_stock().items()},
        "grayling/record.csv": record,
        "grayling/counts.csv": make_counts(record),
        "bullhead/patches.csv": make_bez_patches(
            reference("bullhead/bez_patches"), reference("bullhead/bez_links")
        ),
        "bullhead/links.csv": reference("bullhead/bez_links"),
        **{f"brown_trout/{name}.csv": table for name, table in simulate_study().items()},
    }


if __name__ == "__main__":
    for name, table in examples().items():
        (RESOURCES / name).parent.mkdir(exist_ok=True)
        table.to_csv(RESOURCES / name, index=False)
