"""10,000 runs of 18 years, beside a plain step-by-step loop."""

import numpy as np
import pandas as pd
from measuring import ROOT, peak_megabytes, seconds, show
from plain.grayling import plain_census
from simulated_counts import counts_of, fit_to

from finnock.grayling.model.projection import census_of_scenarios
from finnock.grayling.model.steps import Steps
from finnock.grayling.outlook.years import project_years, whole_years
from finnock.grayling.settings import Risks, Scenario

RUNS, PLAIN_RUNS = 10_000, 50


def main() -> None:
    record = pd.read_csv(ROOT / "resources/grayling/record.csv", parse_dates=["date"])
    steps, settings = Steps(record), Risks()
    grid = [
        Scenario(warming=w, min_summer_flow=q) for q in range(100) for w in np.linspace(0, 3, 100)
    ]
    mapped = seconds(lambda: census_of_scenarios(steps, settings, grid))
    show("grayling: 10,000 different scenarios of 18 years", mapped, "s", most=2)
    order = np.random.default_rng(1).integers(17, size=(18, RUNS))
    drawn = seconds(
        lambda: project_years(
            whole_years(steps, settings, Scenario()), settings.starting_numbers, order
        )
    )
    show("grayling: 10,000 replicates of 18 resampled years", drawn, "s", most=2)
    truth = {"heat_shift": 1.5, "count_share": 0.25}
    counts = counts_of(truth, np.random.default_rng(1))
    show("grayling: a fit of two parameters", seconds(lambda: fit_to(counts, truth)), "s", most=5)
    show("grayling: peak memory", peak_megabytes(), "MB", most=500)
    days = record["date"][0].date(), record["temperature"].tolist(), record["discharge"].tolist()
    plain = seconds(lambda: [plain_census(*days) for _ in range(PLAIN_RUNS)])
    show(
        f"grayling: the plain loop, scaled up from {PLAIN_RUNS} runs",
        plain * RUNS / PLAIN_RUNS,
        "s",
    )


if __name__ == "__main__":
    main()
