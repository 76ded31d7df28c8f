"""Writes the example inputs again from their seeded generators: `make examples`."""

from pathlib import Path

import pandas as pd

from finnock.sea_trout.example import make_survey

RESOURCES = Path(__file__).parent


def reference(name: str) -> pd.DataFrame:
    return pd.read_csv(RESOURCES / "reference" / f"{name}.csv")


def examples() -> dict[str, pd.DataFrame]:
    return {
        "sea_trout/survey.csv": make_survey(
            reference("sea_trout/transition_counts"), reference("sea_trout/published_growth")
        ),
    }


if __name__ == "__main__":
    for name, table in examples().items():
        (RESOURCES / name).parent.mkdir(exist_ok=True)
        table.to_csv(RESOURCES / name, index=False)
