"""Held-out catches, as a fit predicts them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.life_cycle import LifeCycle
from finnock.brown_trout.model.posterior import Posterior
from finnock.study.seeds import random_stream

PREDICTIONS = [
    *("fold", "held_out", "reach", "year", "age_class", "observed", "last_year"),
    *("median", "low", "high", "reach_mean", "date", "forecast"),
]


def predict(
    fold: str, design: Design, posterior: Posterior, rows: pd.DataFrame, seed: int
) -> pd.DataFrame:
    """Catch per 100 m² in the `predictable` rows, run on from the last year that was surveyed."""
    stream, kind = random_stream(seed, "validation", fold), fold.split("_")[0]
    targets, first, target = np.unique(rows["cell"], return_index=True, return_inverse=True)
    cells, start = design.cells, _known_reaches if kind == "years" else _new_reaches
    now, state, departures, cycle = start(
        design, posterior, targets, rows["from_cell"].to_numpy()[first], stream
    )
    months, velocity = cells["months"].to_numpy(), cells["velocity"].to_numpy()
    while (behind := now < targets).any():
        then = now + behind
        expected = cycle.next_year(list(state), months[now], months[then], velocity[then])
        departures = posterior.next_departures(departures, stream)
        state, now = np.where(behind, expected * np.exp(departures), state), then
    at_rows = replace(
        cycle, rates={k: v[:, target] if v.shape[1] > 1 else v for k, v in cycle.rates.items()}
    )
    density = np.array(
        at_rows.later(list(state[..., target]), months[rows["cell"]], rows["months"].to_numpy())
    )
    expected_counts = posterior.expected_counts(
        posterior.at_new_surveys(density, rows, stream), rows
    )
    counts = posterior.draw_counts(expected_counts, stream) * 100 / rows["area_m2"].to_numpy()
    surveys = rows.groupby(["reach", "date", "age_class"])
    table = (
        surveys[["cohort", "last_year", "reach_mean"]]
        .first()
        .assign(observed=surveys["caught"].sum())
        .reset_index()
    )
    totals = pd.DataFrame(counts.T).groupby(surveys.ngroup()).sum().to_numpy().T
    year = table["cohort"] + design.year_offset
    # The guess with the least expected error, as that is scored.
    table["forecast"] = np.expm1(np.log1p(totals).mean(axis=0))
    return table.assign(fold=fold, held_out=kind, year=year, **summarised(totals))[PREDICTIONS]


def _known_reaches(
    design: Design,
    posterior: Posterior,
    targets: np.ndarray,
    _: np.ndarray,
    stream: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, LifeCycle]:
    """The cells to start from, their densities and departures, and their life cycles."""
    surveyed = np.unique(design.catches["cell"])
    earlier = surveyed[np.searchsorted(surveyed, targets) - 1]
    known = posterior.design.cells.reset_index().set_index(["name", "cohort"])
    known = known.loc[pd.MultiIndex.from_frame(design.cells.loc[earlier, ["name", "cohort"]])]
    return (
        earlier,
        posterior.density[..., known["index"]],
        posterior.departures[..., known["index"]],
        posterior.at_reaches(known["reach"].to_numpy()),
    )


def _new_reaches(
    design: Design,
    posterior: Posterior,
    targets: np.ndarray,
    earlier: np.ndarray,
    stream: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, LifeCycle]:
    """Likewise, from those cells' catches alone, and with rates drawn as any new reach's."""
    expected = posterior.predicted_rates(design.covariates.loc[design.cells["name"][targets]])
    shape = (posterior.density.shape[1], len(targets))
    rates = {
        name: expected.get(name, 1)
        * np.exp(posterior.values[f"{name}_spread"][:, None] * stream.normal(size=shape))
        for name in posterior.by_reach
    }
    state = _from_catches(design, posterior, earlier, stream)
    if design.full:
        state[0] = _young_behind(
            state[0], design.cells["months"].to_numpy()[earlier], posterior, stream
        )
    cycle, start = posterior.cycle(rates), design.cells.iloc[earlier]
    months, velocity = start["months"].to_numpy(), start["velocity"].to_numpy()
    return (
        earlier,
        state,
        np.log(state / cycle.next_year(list(state), months, months, velocity)),
        cycle,
    )


def _from_catches(
    design: Design, posterior: Posterior, cells: np.ndarray, stream: np.random.Generator
) -> np.ndarray:
    """Densities [stage, draw, cell] from those cells' catches alone, with Jeffreys' prior."""
    rows = design.catches[design.catches["cell"].isin(cells)]
    members, in_cell = design.members(rows["age_class"]), rows["cell"].to_numpy()[:, None] == cells
    chance = posterior.by_stage("catchability")
    effort = (
        chance * (1 - chance) ** (rows["pass"].to_numpy() - 1) * rows["area_m2"].to_numpy() / 100
    )
    # A pooled count is shared evenly between the stages that it holds.
    caught = (members / members.sum(axis=0) * rows["count"].to_numpy()) @ in_cell
    exposure = (effort * members[:, None]) @ in_cell
    return stream.gamma(caught[:, None] + 0.5, 1 / exposure)


def _young_behind(
    available: np.ndarray, months: np.ndarray, posterior: Posterior, stream: np.random.Generator
) -> np.ndarray:
    """A catch of 0+ shows only those available, so it is weighed against all reaches' densities."""
    logs = np.log(posterior.density[0])
    usual, between = logs.mean(axis=1, keepdims=True), logs.var(axis=1, keepdims=True)
    weight = between / (between + posterior.values["availability_spread"][:, None] ** 2)
    mean = weight * (np.log(available) - posterior.by_date(months)) + (1 - weight) * usual
    return np.exp(stream.normal(mean, np.sqrt(between * (1 - weight))))
