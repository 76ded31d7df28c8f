"""How often the brown trout model's 90% intervals hold the truth: `make verify-brown-trout`.

Each study has the example's design and its own truth, drawn from the default priors, under which
a correct fit covers 90% of the time. Studies whose catches no one would model are skipped; a choice
made on the data alone leaves that rate as it is.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.example import simulate_study
from finnock.brown_trout.model.design import Design, make_design
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.parameters import model_parameters
from finnock.brown_trout.settings import BrownTroutSettings
from finnock.messages import Notes

SETTINGS = BrownTroutSettings(
    catches="catches.csv",
    habitat="habitat.csv",
    flow="flow.csv",
    sampler={"warmup": 300, "draws": 500},
)
USUAL_CATCH = (10, 300)
GROUPS = {
    "_on_": "covariate effects",
    "flood": "flood",
    "spread": "reach spreads",
    "noise": "noise",
    "catchability": "catchability",
}


def design_of(tables: dict[str, pd.DataFrame]) -> Design:
    with tempfile.TemporaryDirectory() as folder:
        for name, table in tables.items():
            table.to_csv(Path(folder, f"{name}.csv"), index=False)
        inputs = check_inputs(SETTINGS, Notes(), Path(folder))
    return make_design(inputs.catches, inputs.habitat, inputs.velocities, SETTINGS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=20)
    wanted, stream, rows = parser.parse_args().studies, np.random.default_rng(1), []
    parameters = model_parameters(design_of(simulate_study()), SETTINGS.priors)
    for study in range(wanted):
        while True:
            truth = {p.name: float(p.value(stream.normal())) for p in parameters}
            tables = simulate_study(truth, int(stream.integers(2**31)))
            if tables["catches"].groupby("age_class")["count"].median().between(*USUAL_CATCH).all():
                break
        fit = sample_posterior(design_of(tables), SETTINGS, study, progress=False)
        ranks = {
            p.name: float((fit.posterior[p.name] < truth[p.name]).mean())
            for p in parameters
            if p.spread
        }
        rows += [(name, rank, 0.05 <= rank <= 0.95) for name, rank in ranks.items()]
        held = sum(row[2] for row in rows[-len(ranks) :])
        print(
            f"study {study + 1}: {held} of {len(ranks)} covered, "
            f"{int(fit.sample_stats['diverging'].sum())} divergences",
            flush=True,
        )
    table = pd.DataFrame(rows, columns=["parameter", "rank", "covered"])
    groups = [
        next((g for part, g in GROUPS.items() if part in name), "eggs and mortality")
        for name in table["parameter"]
    ]
    figures = {
        "intervals": ("covered", "size"),
        "covered": ("covered", "mean"),
        "mean_rank": ("rank", "mean"),
    }
    for by in (table["parameter"], groups):
        print(table.groupby(by).agg(**figures).round(2).to_string())
    covered = table["covered"].mean()
    print(f"all: {covered:.1%} of {len(table)} intervals")
    if not 0.85 <= covered <= 0.95:
        raise SystemExit("The intervals do not cover about 90%.")


if __name__ == "__main__":
    main()
