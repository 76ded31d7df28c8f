"""Held-out catches, as a fit predicts them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.life_cycle import LifeCycle
from finnock.brown_trout.model.posterior import Posterior
from finnock.study.seeds import random_stream

PREDICTIONS = [
    "fold",
    "held_out",
    "reach",
    "year",
    "age_class",
    "observed",
    "last_year",
    "median",
    "low",
    "high",
    "reach_mean",
    "date",
    "forecast",
]


@dataclass(frozen=True)
class _Start:
    """The cells to predict from, with their densities and departures [stage, draw, target]."""

    cells: np.ndarray
    density: np.ndarray
    departures: np.ndarray
    cycle: LifeCycle


def predict(
    fold: str, design: Design, posterior: Posterior, rows: pd.DataFrame, seed: int
) -> pd.DataFrame:
    """Catch per 100 m² in the `predictable` rows, run on from the last year that was surveyed."""
    stream = random_stream(seed, "validation", fold)
    held_out = fold.split("_")[0]
    targets, first_row, target_of_row = np.unique(
        rows["cell"], return_index=True, return_inverse=True
    )
    if held_out == "years":
        start = _start_of_fitted_reaches(design, posterior, targets)
    else:
        earlier = rows["from_cell"].to_numpy()[first_row]
        start = _start_of_new_reaches(design, posterior, targets, earlier, stream)
    state = _run_on(design, posterior, start, targets, stream)

    cycle = _for_columns(start.cycle, target_of_row)
    cell_months = design.cells["months"].to_numpy()[rows["cell"]]
    density = cycle.later(list(state[..., target_of_row]), cell_months, rows["months"].to_numpy())
    available = posterior.at_new_surveys(np.array(density), rows, stream)
    counts = posterior.draw_counts(posterior.expected_counts(available, rows), stream)

    table = _by_survey(rows, counts * 100 / rows["area_m2"].to_numpy())
    year = table["cohort"] + design.year_offset
    return table.assign(fold=fold, held_out=held_out, year=year)[PREDICTIONS]


def _run_on(
    design: Design,
    posterior: Posterior,
    start: _Start,
    targets: np.ndarray,
    stream: np.random.Generator,
) -> np.ndarray:
    """Densities [stage, draw, target], a year at a time with process noise, until all arrive."""
    months = design.cells["months"].to_numpy()
    velocity = design.cells["velocity"].to_numpy()
    cells = start.cells
    state = start.density
    departures = start.departures
    while (cells < targets).any():
        is_behind = cells < targets
        next_cells = np.where(is_behind, cells + 1, cells)
        expected = start.cycle.next_year(
            list(state), months[cells], months[next_cells], velocity[next_cells]
        )
        departures = posterior.next_departures(departures, stream)
        state = np.where(is_behind, expected * np.exp(departures), state)
        cells = next_cells
    return state


def _for_columns(cycle: LifeCycle, columns: np.ndarray) -> LifeCycle:
    """A rate that all reaches share has one column, and stays as it is."""
    rates = dict(cycle.rates)
    for name, draws in cycle.rates.items():
        if draws.shape[1] > 1:
            rates[name] = draws[:, columns]
    return replace(cycle, rates=rates)


def _by_survey(rows: pd.DataFrame, predicted: np.ndarray) -> pd.DataFrame:
    """The passes of each survey and class added up, from catches per 100 m² [draw, row]."""
    surveys = rows.groupby(["reach", "date", "age_class"])
    table = surveys[["cohort", "last_year", "reach_mean"]].first()
    table["observed"] = surveys["caught"].sum()
    totals = pd.DataFrame(predicted.T).groupby(surveys.ngroup()).sum().to_numpy().T
    # The guess with the least expected error, as that is scored.
    table["forecast"] = np.expm1(np.log1p(totals).mean(axis=0))
    return table.reset_index().assign(**summarised(totals))


def _start_of_fitted_reaches(design: Design, posterior: Posterior, targets: np.ndarray) -> _Start:
    """The fit's own state, in the last surveyed year before each target."""
    surveyed = np.unique(design.catches["cell"])
    earlier = surveyed[np.searchsorted(surveyed, targets) - 1]
    # A fold's fit numbers its cells differently from the whole study.
    fit_cells = posterior.design.cells.reset_index().set_index(["name", "cohort"])
    in_fit = fit_cells.loc[pd.MultiIndex.from_frame(design.cells.loc[earlier, ["name", "cohort"]])]
    return _Start(
        cells=earlier,
        density=posterior.density[..., in_fit["index"]],
        departures=posterior.departures[..., in_fit["index"]],
        cycle=posterior.at_reaches(in_fit["reach"].to_numpy()),
    )


def _start_of_new_reaches(
    design: Design,
    posterior: Posterior,
    targets: np.ndarray,
    earlier: np.ndarray,
    stream: np.random.Generator,
) -> _Start:
    """From the `earlier` cells' catches alone, and with rates drawn as any new reach's."""
    expected = posterior.predicted_rates(design.covariates.loc[design.cells["name"][targets]])
    shape = (posterior.density.shape[1], len(targets))
    rates = {}
    for name in posterior.by_reach:
        reach_effect = posterior.values[f"{name}_spread"][:, None] * stream.normal(size=shape)
        rates[name] = expected.get(name, 1) * np.exp(reach_effect)  # levels centre on 1
    cycle = posterior.cycle(rates)

    months = design.cells["months"].to_numpy()[earlier]
    velocity = design.cells["velocity"].to_numpy()[earlier]
    state = _from_catches(design, posterior, earlier, stream)
    if design.full:
        state[0] = _young_behind(state[0], months, posterior, stream)
    departures = np.log(state / cycle.next_year(list(state), months, months, velocity))
    return _Start(earlier, state, departures, cycle)


def _from_catches(
    design: Design, posterior: Posterior, cells: np.ndarray, stream: np.random.Generator
) -> np.ndarray:
    """Densities [stage, draw, cell] from those cells' catches alone, with Jeffreys' prior.

    Poisson catches give density ~ Gamma(catch + 0.5, rate = Σ area × p (1 - p)^(pass - 1)).
    """
    rows = design.catches[design.catches["cell"].isin(cells)]
    members = design.members(rows["age_class"])
    in_cell = rows["cell"].to_numpy()[:, None] == cells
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
    usual = logs.mean(axis=1, keepdims=True)
    prior_variance = logs.var(axis=1, keepdims=True)
    weight = prior_variance / (
        prior_variance + posterior.values["availability_spread"][:, None] ** 2
    )
    mean = weight * (np.log(available) - posterior.by_date(months)) + (1 - weight) * usual
    return np.exp(stream.normal(mean, np.sqrt(prior_variance * (1 - weight))))
