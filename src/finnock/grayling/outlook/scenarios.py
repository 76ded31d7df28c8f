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
    parts = [f"{scenario.warming:+g} °C"] * bool(scenario.warming)
    parts += [f"flow × {scenario.flow_factor:g}"] * (scenario.flow_factor != 1)
    parts += [f"summer flow at least {scenario.min_summer_flow:g} m³/s"] * bool(
        scenario.min_summer_flow
    )
    for takers, removals in (("anglers", scenario.angling), ("birds", scenario.birds)):
        parts += [
            f"{takers} take {r.share:.0%} of ages {some(r.ages)} "
            f"from {day_name(r.season[0])} to {day_name(r.season[1])}"
            for r in removals
        ]
    if failure := scenario.failed_spawning:
        parts.append(f"no spawning after {failure.days} days above {failure.temperature:g} °C")
    if refuge := scenario.refuge:
        parts.append(f"{refuge.share:.0%} of fish in a refuge at {refuge.temperature:g} °C")
    return "; ".join(parts) or "nothing"


def _fit_limits(steps: Steps, variants: Sequence[Options], every: list[Scenario]) -> pd.DataFrame:
    """95% limits over the fit's draws, each scenario against the record under the same draw."""
    names = [
        f"{name}_{end}" for name in ("mean_adults", "adults_change") for end in ("low", "high")
    ]
    if not variants:
        return pd.DataFrame(np.nan, range(len(every)), names)
    means = np.array([adults(census_of_scenarios(steps, v, every)).mean(axis=0) for v in variants])
    changes = means / np.where(means[:, :1] > 0, means[:, :1], np.nan) - 1
    limits = [np.quantile(draws, [0.025, 0.975], axis=0) for draws in (means, changes)]
    return pd.DataFrame(np.vstack(limits).T, columns=names)


def _equal_shares(flow_map: pd.DataFrame, refuges: pd.DataFrame) -> pd.Series:
    """The least share in a refuge that gives each release's adults; empty if none does."""
    shares = pd.Series(np.nan, flow_map.index)
    for warming, own in refuges.groupby("warming"):
        cells, rising = flow_map[flow_map["warming"] == warming], own["mean_adults"].cummax()
        firsts = ~rising.duplicated()
        shares[cells.index] = np.interp(
            cells["mean_adults"], rising[firsts], own["share"][firsts], right=np.nan
        )
    return shares


def run_scenarios(
    record: pd.DataFrame, settings: Options, variants: Sequence[Options] = ()
) -> Outcomes:
    """`variants` are the settings under each draw of a fit, if there is one."""
    steps, named = Steps(record), settings.with_baseline()
    flows = settings.flow_map.min_summer_flow or [
        float(f"{share * steps.discharge.mean():.2g}") for share in _MAP_SHARES_OF_MEAN_FLOW
    ]
    grid = list(product(sorted(set(settings.flow_map.warming)), sorted({0.0, *flows})))
    every = [*named.values(), *(Scenario(warming=w, min_summer_flow=q) for w, q in grid)]
    cool = settings.flow_map.refuge_temperature
    sheltered = list(product(sorted({0.0, *settings.flow_map.warming}), _REFUGE_SHARES))
    every += [Scenario(warming=w, refuge=Refuge(share=s, temperature=cool)) for w, s in sheltered]
    numbers = census_of_scenarios(steps, settings, every)
    mean = adults(numbers).mean(axis=0)
    outcomes = pd.DataFrame(
        {
            "mean_adults": mean,
            "adults_change": mean / (mean[0] or np.nan) - 1,
            "fewest_adults": adults(numbers).min(axis=0),
            "last_adults": adults(numbers)[-1],
            "mean_juveniles": numbers[:, 1].mean(axis=0),
        }
    )
    examples, regimes = flow_regimes(every)
    costs = [water_cost(steps, settings, scenario) for scenario in examples]
    outcomes = outcomes.join(pd.DataFrame([costs[regime] for regime in regimes]))
    limits = _fit_limits(steps, variants, every)
    for name in ("mean_adults", "adults_change"):
        outcomes[f"{name}_low"] = np.minimum(limits[f"{name}_low"], outcomes[name])
        outcomes[f"{name}_high"] = np.maximum(limits[f"{name}_high"], outcomes[name])
    years = list(steps.holding(settings.census))
    census = [
        pd.DataFrame({"scenario": name, "year": years})
        .join(pd.DataFrame(numbers[..., i], columns=AGES))
        .assign(adults=adults(numbers)[:, i])
        for i, name in enumerate(named)
    ]
    labels = pd.DataFrame({"scenario": list(named), "changes": list(map(describe, named.values()))})
    cells = pd.DataFrame(grid, columns=["warming", "min_summer_flow"], dtype=float)
    cells = cells.join(outcomes[len(named) :].reset_index(drop=True))
    refuges = pd.DataFrame(sheltered, columns=["warming", "share"], dtype=float).assign(
        temperature=cool
    )
    refuges = refuges.join(outcomes[-len(refuges) :].filter(like="adults").reset_index(drop=True))
    return Outcomes(
        labels.join(outcomes),
        pd.concat(census, ignore_index=True),
        cells.assign(equal_refuge_share=_equal_shares(cells, refuges)),
        refuges,
    )


def water_cost(steps: Steps, settings: Options, scenario: Scenario) -> dict[str, float]:
    """Million m³ released in an average summer and in the driest, of the record's whole ones."""
    volume = managed_flow(steps, settings, scenario)[1] * _MILLION_M3_A_DAY
    opened, closed = (steps.within((day, day)) for day in settings.summer)
    summer = opened.cumsum()
    totals = np.bincount(summer, volume)[summer[closed & (summer > 0)]]
    if not len(totals):
        totals = np.array([np.nan if volume.any() else 0.0])
    return {"released_million_m3": totals.mean(), "most_released_million_m3": totals.max()}
