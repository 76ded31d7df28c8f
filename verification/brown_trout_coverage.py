"""How often the brown trout model's 90% intervals hold the truth: `make verify-brown-trout`.

Each study has its own truth, drawn from the default priors, under which a correct fit covers 90% of
the time. The simulator is tests/plain/brown_trout.py, which shares no code with finnock. Studies
whose catches no one would model are skipped; a choice made on the data alone keeps that rate.
"""

import argparse
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

import jax
import numpy as np
import pandas as pd
from generators.brown_trout import TRUTH
from plain.brown_trout import simulate

from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.parameters import model_parameters
from finnock.brown_trout.settings import Fit

SETTINGS = Fit(sampler={"warmup": 300, "draws": 400, "retries": 0})
USUAL_CATCH = (5, 300)
GROUPS = {
    "_on_": "covariate effects",
    "flood": "flood",
    "availability": "availability of 0+",
    "level": "reach levels",
    "immigration": "immigration and persistence",
    "persistence": "immigration and persistence",
    "spread": "reach spreads",
    "noise": "noise",
    "catchability": "catchability",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=20)
    wanted, stream, rows = parser.parse_args().studies, np.random.default_rng(1), []
    parameters = model_parameters(
        make_design(**simulate(TRUTH, stream), calendar=SETTINGS), SETTINGS.priors
    )
    for study in range(wanted):
        while True:
            truth = {p.name: float(p.value(stream.normal())) for p in parameters}
            tables = simulate(truth, stream)
            if tables["catches"].groupby("age_class")["count"].median().between(*USUAL_CATCH).all():
                break
        fit = sample_posterior(make_design(**tables, calendar=SETTINGS), SETTINGS, study)
        jax.clear_caches()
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
