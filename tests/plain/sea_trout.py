"""A river's matrix the plain way: one fish, one year and one replicate at a time."""

from collections import Counter

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit

from finnock.sea_trout.scales.notations import parse_reading

IMPOSED = {"FW": 0.3, "SW": 0.05, "IM": 0.05}


def bertalanffy(age, linf, k, t0):
    return linf * (1 - np.exp(-k * (age - t0)))


def plain_matrices(fish, escape=lambda length: 1, curve=None):
    """Survival and fertility, as frames of fate by stage. Growth is fitted by SciPy."""
    if curve is None:
        curve = fit_curve(fish)
    totals, moves, eggs = Counter(), Counter(), Counter()
    for row in fish.itertuples():
        stages = parse_reading(row.age_formula).stages()
        for age, (stage, fate) in enumerate(zip(stages, [*stages[1:], "dead"], strict=True)):
            share = IMPOSED.get(stage, 1)
            if stage.startswith("SM"):
                length = row.length * (
                    bertalanffy(age, *curve) / bertalanffy(row.total_age, *curve)
                )
                share = escape(length)
                eggs[stage] += share * 10 ** (2.1023 * np.log10(length) - 2.3029)
            totals[stage] += 1
            moves[stage, fate] += share
    names = list(totals)
    survival = pd.DataFrame({a: [moves[a, b] / totals[a] for b in names] for a in names}, names)
    fertility = 0 * survival
    fertility.loc["FW"] = [0.01 * eggs[stage] / totals[stage] for stage in names]
    return survival, fertility


def fit_curve(fish):
    return curve_fit(
        bertalanffy, fish["total_age"], fish["length"], [900, 0.3, 0], ftol=1e-14, xtol=1e-14
    )[0]


def growth_rate(survival, fertility):
    return np.abs(np.linalg.eigvals(survival + fertility)).max()


def lifetime_offspring(survival, fertility):
    return (fertility.to_numpy() @ np.linalg.inv(np.eye(len(survival)) - survival))[0, 0]


def pandas_replicate(rows, size, stream):
    """One bootstrap replicate of λ, from a frame with a row for each transition."""
    drawn = rows.sample(size, replace=True, random_state=stream)
    stages = rows["stage"].unique()
    matrix = pd.crosstab(drawn["fate"], drawn["stage"], normalize="columns")
    matrix = matrix.reindex(index=stages, columns=stages, fill_value=0.0)
    matrix *= [IMPOSED.get(stage, 1) for stage in stages]
    matrix.loc["FW"] += 0.01 * drawn.groupby("stage")["mean_eggs"].mean().reindex(
        stages, fill_value=0
    )
    return np.abs(np.linalg.eigvals(matrix)).max()
