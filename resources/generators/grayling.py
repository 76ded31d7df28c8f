"""A synthetic daily record for the Ain, whose real one of 1980-1998 is not public.

It honours what the paper prints: the spawning dates and peaks of Table 1, the July means of Table
2, and the overall means. Its hot summers from 1989 on are put in by hand, and validate nothing.
"""

import numpy as np
import pandas as pd

from finnock.grayling.calibration.parameters import with_values
from finnock.grayling.model.simulation import simulate
from finnock.grayling.settings import AIN_MEAN_DISCHARGE, STEP_DAYS, Model
from finnock.messages import Notes
from finnock.study.seeds import random_stream

FIRST_DAY = "1980-08-03"
LAST_DAY = "1998-08-31"
TRUTH = {"heat_shift": 0.5, "count_share": 0.25}
MEAN_TEMPERATURE = 11.34
_EXTRA_SUMMER_HEAT = {1989: 3.5, 1990: 3.5, 1991: 3.0, 1992: 2.0, 1994: 3.0, 1995: 3.0, 1998: 3.0}
_DAY = pd.Timedelta(days=1)


def _weather(days: int, memory: float, stream: np.random.Generator) -> np.ndarray:
    """Noise of unit spread that changes over about `memory` days."""
    kernel = np.exp(-np.arange(8 * memory) / memory)
    return np.convolve(
        stream.normal(size=days + len(kernel) - 1), kernel / np.linalg.norm(kernel), "valid"
    )


def _seasonal_river(stream: np.random.Generator) -> tuple[pd.Series, pd.Series]:
    """Daily °C and m³/s: a yearly wave, hot dry summers and weather, with invented constants."""
    days = pd.date_range(FIRST_DAY, LAST_DAY)
    day_of_year = days.day_of_year.to_numpy()
    yearly_wave = np.cos(2 * np.pi * (day_of_year - 212) / 365)  # highest on 31 July
    summer_bell = np.exp(-(((day_of_year - 208) / 40) ** 2))
    heat = summer_bell * np.array([_EXTRA_SUMMER_HEAT.get(year, 0) for year in days.year])
    temperature = 11.1 + 5.9 * yearly_wave + heat + 0.8 * _weather(len(days), 8, stream)
    wetness = -0.55 * yearly_wave - 0.25 * heat + 0.55 * _weather(len(days), 7, stream)
    return pd.Series(temperature, days), pd.Series(92 * np.exp(wetness), days)


def _set_spawning(temperature: pd.Series, date: pd.Timestamp) -> None:
    """Make the step from `date` the season's first above 8 °C."""
    before = slice(pd.Timestamp(date.year, 2, 1), date - _DAY)
    temperature[before] = temperature[before].clip(upper=7.8)
    step = slice(date, date + (STEP_DAYS - 1) * _DAY)
    temperature[step] = temperature[step].clip(lower=8.3)


def _set_flood(
    discharge: pd.Series, date: pd.Timestamp, peak: float, stream: np.random.Generator
) -> None:
    """Make `peak` the highest discharge of the 150 days from `date`."""
    window = slice(date, date + 149 * _DAY)
    crest = date + int(stream.integers(8, 50)) * _DAY
    days_from_crest = np.abs((discharge[window].index - crest).days.to_numpy())
    flood = peak * np.exp(-days_from_crest / 2.5)
    discharge[window] = np.maximum(discharge[window].clip(upper=0.9 * peak), flood)


def make_record(
    reproduction: pd.DataFrame, july_means: pd.DataFrame, seed: int = 1
) -> pd.DataFrame:
    stream = random_stream(seed, "example record")
    temperature, discharge = _seasonal_river(stream)
    for july in july_means.itertuples():
        month = f"{july.year}-07"
        temperature[month] += july.temperature - temperature[month].mean()
        discharge[month] *= july.discharge / discharge[month].mean()
    for spring in reproduction.itertuples():
        date = pd.Timestamp(spring.date)
        _set_spawning(temperature, date)
        _set_flood(discharge, date, spring.peak_discharge, stream)

    # The paper's tables say nothing of October to January, so those months set the overall means.
    days = temperature.index
    adjustable = pd.Series(days.month.isin([10, 11, 12, 1]), days)
    temperature[adjustable] += (MEAN_TEMPERATURE - temperature.mean()) / adjustable.mean()
    missing_water = (AIN_MEAN_DISCHARGE - discharge.mean()) * len(days)
    discharge[adjustable] *= 1 + missing_water / discharge[adjustable].sum()
    record = pd.DataFrame({"temperature": temperature.round(2), "discharge": discharge.round(1)})
    return record.rename_axis("date").reset_index().assign(data_origin="synthetic")


def make_counts(record: pd.DataFrame, seed: int = 1) -> pd.DataFrame:
    """Yearly counts of juveniles and adults, simulated from the model with TRUTH's values."""
    census = simulate(record, with_values(Model(), TRUTH), Notes()).census[1:]
    seen = TRUTH["count_share"] * census.set_index("year")[["age_1", "adults"]]
    error = random_stream(seed, "example counts").lognormal(0, 0.2, seen.shape)
    counts = (seen * error).round().astype(int)
    return counts.reset_index().assign(data_origin="synthetic")
