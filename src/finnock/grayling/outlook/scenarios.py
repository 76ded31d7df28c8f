"""The record again under warming, changed flows and removals; and the water that releases cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from finnock.grayling.model.projection import adults, census_of_scenarios
from finnock.grayling.model.steps import Steps
from finnock.grayling.model.water import flow_regimes, managed_flow
from finnock.grayling.settings import AGES, Options, Refuge, Scenario
from finnock.messages import day_name, some

_MAP_SHARES_OF_MEAN_FLOW = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_REFUGE_SHARES = (0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_MILLION_M3_A_DAY = 86_400 / 1e6


@dataclass(frozen=True)
class Outcomes:
    scenarios: pd.DataFrame
    scenario_census: pd.DataFrame
    flow_map: pd.DataFrame
    refuges: pd.DataFrame


def describe(scenario: Scenario) -> str:
    parts = []
    if scenario.warming:
        parts.append(f"{scenario.warming:+g} °C")
    if scenario.flow_factor != 1:
        parts.append(f"flow × {scenario.flow_factor:g}")
    if scenario.min_summer_flow:
        parts.append(f"summer flow at least {scenario.min_summer_flow:g} m³/s")
    for takers, removals in (("anglers", scenario.angling), ("birds", scenario.birds)):
        for removal in removals:
            first, last = map(day_name, removal.season)
            parts.append(
                f"{takers} take {removal.share:.0%} of ages {some(removal.ages)} "
                f"from {first} to {last}"
            )
    if failure := scenario.failed_spawning:
        parts.append(f"no spawning after {failure.days} days above {failure.temperature:g} °C")
    if refuge := scenario.refuge:
        parts.append(f"{refuge.share:.0%} of fish in a refuge at {refuge.temperature:g} °C")
    return "; ".join(parts) or "nothing"


def run_scenarios(
    record: pd.DataFrame, settings: Options, variants: Sequence[Options] = ()
) -> Outcomes:
    """`variants` are the settings under each draw of a fit, if there is one."""
    steps = Steps(record)
    named = settings.with_baseline()
    flow_map = _flow_grid(steps, settings)
    refuges = _refuge_grid(settings)

    # All are run together, for speed. The first is the record as it is.
    scenarios = list(named.values())
    for cell in flow_map.itertuples():
        scenarios.append(Scenario(warming=cell.warming, min_summer_flow=cell.min_summer_flow))
    first_refuge = len(scenarios)
    for cell in refuges.itertuples():
        refuge = Refuge(share=cell.share, temperature=cell.temperature)
        scenarios.append(Scenario(warming=cell.warming, refuge=refuge))
    numbers = census_of_scenarios(steps, settings, scenarios)
    outcomes = _summary(numbers).join(_water_costs(steps, settings, scenarios))
    outcomes = outcomes.join(_fit_limits(steps, variants, scenarios, outcomes))

    changes = [describe(scenario) for scenario in named.values()]
    labels = pd.DataFrame({"scenario": list(named), "changes": changes})
    flow_map = flow_map.join(outcomes[len(named) : first_refuge].reset_index(drop=True))
    refuge_outcomes = outcomes[first_refuge:].reset_index(drop=True)
    refuges = refuges.join(refuge_outcomes.filter(like="adults"))
    return Outcomes(
        scenarios=labels.join(outcomes),
        scenario_census=_census_table(numbers, list(named), list(steps.holding(settings.census))),
        flow_map=flow_map.assign(equal_refuge_share=_equal_shares(flow_map, refuges)),
        refuges=refuges,
    )


def _flow_grid(steps: Steps, settings: Options) -> pd.DataFrame:
    """Each warming with each minimum flow, and with none."""
    flows = list(settings.flow_map.min_summer_flow)
    if not flows:
        mean_flow = steps.discharge.mean()
        flows = [float(f"{share * mean_flow:.2g}") for share in _MAP_SHARES_OF_MEAN_FLOW]
    cells = product(sorted(set(settings.flow_map.warming)), sorted({0.0, *flows}))
    return pd.DataFrame(cells, columns=["warming", "min_summer_flow"], dtype=float)


def _refuge_grid(settings: Options) -> pd.DataFrame:
    cells = product(sorted({0.0, *settings.flow_map.warming}), _REFUGE_SHARES)
    grid = pd.DataFrame(cells, columns=["warming", "share"], dtype=float)
    return grid.assign(temperature=settings.flow_map.refuge_temperature)


def _summary(numbers: np.ndarray) -> pd.DataFrame:
    """A row for each scenario of `numbers` [census, age, scenario]. Change is from the first."""
    adults_by_year = adults(numbers)
    mean_adults = adults_by_year.mean(axis=0)
    return pd.DataFrame(
        {
            "mean_adults": mean_adults,
            "adults_change": mean_adults / (mean_adults[0] or np.nan) - 1,
            "fewest_adults": adults_by_year.min(axis=0),
            "last_adults": adults_by_year[-1],
            "mean_juveniles": numbers[:, 1].mean(axis=0),
        }
    )


def _census_table(numbers: np.ndarray, names: list[str], years: list[int]) -> pd.DataFrame:
    """Of the named scenarios, which come first in `numbers` [census, age, scenario]."""
    adults_by_year = adults(numbers)
    tables = []
    for run, name in enumerate(names):
        labels = pd.DataFrame({"scenario": name, "year": years})
        by_age = pd.DataFrame(numbers[..., run], columns=AGES)
        tables.append(labels.join(by_age).assign(adults=adults_by_year[:, run]))
    return pd.concat(tables, ignore_index=True)


def _fit_limits(
    steps: Steps, variants: Sequence[Options], scenarios: list[Scenario], outcomes: pd.DataFrame
) -> pd.DataFrame:
    """95% limits over the fit's draws, stretched if need be to hold the estimate in `outcomes`.

    A change compares a scenario with the record under the same draw.
    """
    columns = ["mean_adults_low", "mean_adults_high", "adults_change_low", "adults_change_high"]
    limits = pd.DataFrame(np.nan, outcomes.index, columns)
    if not variants:
        return limits
    means = np.empty((len(variants), len(scenarios)))
    for draw, variant in enumerate(variants):
        means[draw] = adults(census_of_scenarios(steps, variant, scenarios)).mean(axis=0)
    as_recorded = means[:, :1]
    changes = means / np.where(as_recorded > 0, as_recorded, np.nan) - 1
    for name, draws in (("mean_adults", means), ("adults_change", changes)):
        low, high = np.quantile(draws, [0.025, 0.975], axis=0)
        limits[f"{name}_low"] = np.minimum(low, outcomes[name])
        limits[f"{name}_high"] = np.maximum(high, outcomes[name])
    return limits


def _equal_shares(flow_map: pd.DataFrame, refuges: pd.DataFrame) -> pd.Series:
    """The least share in a refuge that gives each release's adults; empty if none does."""
    shares = pd.Series(np.nan, flow_map.index)
    for warming, refuge_rows in refuges.groupby("warming"):
        cells = flow_map[flow_map["warming"] == warming]
        # Interpolation needs a rising curve, so only shares that beat all smaller ones are used.
        most_adults = refuge_rows["mean_adults"].cummax()
        rises = ~most_adults.duplicated()
        shares[cells.index] = np.interp(
            cells["mean_adults"], most_adults[rises], refuge_rows["share"][rises], right=np.nan
        )
    return shares


def _water_costs(steps: Steps, settings: Options, scenarios: list[Scenario]) -> pd.DataFrame:
    examples, regimes = flow_regimes(scenarios)
    costs = [water_cost(steps, settings, scenario) for scenario in examples]
    return pd.DataFrame([costs[regime] for regime in regimes])


def water_cost(steps: Steps, settings: Options, scenario: Scenario) -> dict[str, float]:
    """Million m³ released in an average summer and in the driest, of the record's whole ones."""
    _, released = managed_flow(steps, settings, scenario)
    daily_volume = released * _MILLION_M3_A_DAY
    first_day, last_day = settings.summer
    # Summers are numbered from 1. Number 0 is the one that began before the record, if any did.
    summer_number = steps.within((first_day, first_day)).cumsum()
    ends_whole_summer = steps.within((last_day, last_day)) & (summer_number > 0)
    volumes = np.bincount(summer_number, daily_volume)[summer_number[ends_whole_summer]]
    if not len(volumes):
        volumes = np.array([np.nan if daily_volume.any() else 0.0])
    return {"released_million_m3": volumes.mean(), "most_released_million_m3": volumes.max()}
