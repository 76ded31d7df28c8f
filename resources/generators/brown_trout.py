"""Synthetic studies with the design of Bret et al.: 40 reaches, two passes, 4 to 20 autumns.

The true values are invented to agree with the paper's findings, so recovering them tests the
fitting and says nothing about trout.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.seasons import emergence_days, emergence_months, trout_time
from finnock.brown_trout.model.design import standardised
from finnock.brown_trout.model.life_cycle import LifeCycle, stages_of
from finnock.brown_trout.model.parameters import effect_name, expected_log_rate
from finnock.brown_trout.settings import CLASSES, Calendar
from finnock.study.seeds import random_stream

FIRST_YEAR = 1990
LAST_YEAR = 2013
SETTLING_YEARS = 10
_CATCH_COLUMNS = ["reach", "date", "age_class", "pass", "count", "area_m2"]
_USUAL_MONTHS = 6.8
_EFFECTS: dict[str, dict[str, float]] = {
    "yearling_crowding": {"shelter": -0.6, "temperature": -0.4, "bypassed": 0},
    "adult_mortality": {"shelter": 0, "temperature": 0, "bypassed": 0},
    "adult_crowding": {"shelter": -0.6, "temperature": 0.5, "bypassed": 0},
}
TRUTH = {
    "female_share": 0.5, "female_weight": 0.1, "eggs_per_kg": 2000, "gravel_survival": 0.8,
    "emergence_mortality": 0.7, "emergence_crowding": 0.008,
    "young_mortality": 0.025, "young_crowding": 0.0004,
    "yearling_mortality": 0.03, "yearling_crowding": 0.005,
    "adult_mortality": 0.04, "adult_crowding": 0.008,
    "flood_threshold": 0.37, "flood_decay": 4,
    "yearling_crowding_spread": 0.3, "adult_mortality_spread": 0.2, "adult_crowding_spread": 0.3,
    "young_process_noise": 0.5, "yearling_process_noise": 0.3, "adult_process_noise": 0.25,
    "young_catchability": 0.5, "yearling_catchability": 0.65, "adult_catchability": 0.72,
    "catch_noise": 0.1, "immigration": 0.5, "persistence": 0.2,
    "availability_slope": 0.2, "availability_spread": 0.3,
    "young_level_spread": 0.3, "yearling_level_spread": 0.2, "adult_level_spread": 0.15,
    **{effect_name(c, rate): size for rate, row in _EFFECTS.items() for c, size in row.items()},
}  # fmt: skip


@dataclass(frozen=True)
class _Survey:
    reach: str
    date: pd.Timestamp
    area_m2: float
    available: list[float]  # fish per 100 m², by stage


def simulate_study(
    truth: Mapping[str, float] = TRUTH, seed: int = 1, reaches: int = 40
) -> dict[str, pd.DataFrame]:
    """catches, habitat and flow, as a user would give them."""
    stream = random_stream(seed, "example electrofishing")
    calendar = Calendar()
    habitat = _habitat(reaches, stream)
    cycle = LifeCycle(_rates(truth, habitat, stream), emergence_months(calendar), pooled=False)
    area = np.rint(np.clip(stream.lognormal(6.6, 0.6, reaches), 175, 2902))
    usual_velocity = stream.lognormal(np.log(0.26), 0.25, reaches)
    surveyed = _survey_years(reaches, stream)
    process_noise = [truth[f"{stage}_process_noise"] for stage in cycle.stages]

    state = [np.full(reaches, 10.0)] * 3
    last_months = np.full(reaches, 7.0)
    departure = np.zeros((3, reaches))
    catches = []
    flows = []
    for year in range(FIRST_YEAR - SETTLING_YEARS, LAST_YEAR + 1):
        days = pd.date_range(f"{year}-{calendar.emergence[0]}", periods=emergence_days(calendar))
        spring_velocity = usual_velocity * stream.lognormal(0, 0.3, reaches)
        daily = (spring_velocity * stream.lognormal(0, 0.25, (len(days), reaches))).round(2)
        delays = pd.to_timedelta(stream.integers(60, size=reaches), "D")
        dates = pd.Series(pd.Timestamp(year, 8, 25) + delays)
        months = trout_time(dates, calendar)["months"].to_numpy()

        expected = cycle.next_year(state, last_months, months, np.quantile(daily, 0.9, axis=0))
        noise = stream.normal(0, process_noise, (reaches, 3)).T
        departure = truth["persistence"] * departure + noise
        state = list(expected * np.exp(departure))
        last_months = months
        date_effect = truth["availability_slope"] * (months - _USUAL_MONTHS)
        availability = stream.lognormal(date_effect, truth["availability_spread"])
        available = [state[0] * availability, *state[1:]]

        for reach, name in enumerate(habitat.index):
            if min(surveyed[reach]) <= year <= max(surveyed[reach]):
                flows.append(
                    pd.DataFrame({"reach": name, "date": days, "velocity": daily[:, reach]})
                )
            if year in surveyed[reach]:
                densities = [density[reach] for density in available]
                survey = _Survey(name, dates[reach], area[reach], densities)
                catches += _two_passes(survey, truth, stream)
    tables = {
        "catches": pd.DataFrame(catches, columns=_CATCH_COLUMNS).sort_values(_CATCH_COLUMNS[:4]),
        "habitat": habitat.reset_index(),
        "flow": pd.concat(flows).sort_values(["reach", "date"]),
    }
    return {name: table.assign(data_origin="synthetic") for name, table in tables.items()}


def _habitat(reaches: int, stream: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "shelter": stream.uniform(0.3, 6, reaches).round(1),
            "temperature": stream.normal(9, 1.3, reaches).round(1),
            "bypassed": stream.permutation(np.arange(reaches) < 19 * reaches / 40).astype(int),
        },
        index=pd.Index([f"R{number:02d}" for number in range(1, reaches + 1)], name="reach"),
    )


def _rates(
    truth: Mapping[str, float], habitat: pd.DataFrame, stream: np.random.Generator
) -> dict[str, float | np.ndarray]:
    """The true values, with an array [reach] for each that differs between reaches."""
    covariates, _ = standardised(habitat)
    rates: dict[str, float | np.ndarray] = dict(truth)
    for rate in _EFFECTS:
        expected = expected_log_rate(truth, rate, covariates)
        rates[rate] = np.exp(expected + stream.normal(0, truth[f"{rate}_spread"], len(habitat)))
    for level in ("young_level", "yearling_level", "adult_level"):
        rates[level] = stream.lognormal(0, truth[f"{level}_spread"], len(habitat))
    return rates


def _two_passes(
    survey: _Survey, truth: Mapping[str, float], stream: np.random.Generator
) -> list[tuple[object, ...]]:
    """Rows of the catches, with negative binomial counts."""
    size = truth["catch_noise"] ** -2
    rows: list[tuple[object, ...]] = []
    for stage, age_class, density in zip(
        stages_of(pooled=False), CLASSES[:3], survey.available, strict=True
    ):
        chance = truth[f"{stage}_catchability"]
        for run in (1, 2):
            mean = density * survey.area_m2 / 100 * chance * (1 - chance) ** (run - 1)
            count = stream.poisson(mean * stream.gamma(size, 1 / size))
            rows.append((survey.reach, survey.date, age_class, run, count, int(survey.area_m2)))
    return rows


def _survey_years(reaches: int, stream: np.random.Generator) -> list[set[int]]:
    """4 to 20 years a reach, 10.7 on average, with now and then a year missed."""
    year_counts = np.rint(4 + 16 * np.linspace(0, 1, reaches) ** 1.4).astype(int)
    surveyed = []
    for count in stream.permutation(year_counts):
        span = count + stream.binomial(3, 0.3)
        first = stream.integers(FIRST_YEAR, LAST_YEAR - span + 2)
        surveyed.append(set((first + stream.choice(span, count, replace=False)).tolist()))
    return surveyed
