"""Is the sample fit for this? Years, seasons, a second estimate of survival, and sample size."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from finnock.sea_trout.scale_lab.catch_curve import catch_curve
from finnock.sea_trout.settings import SampleChecks
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import percentile_limits
from finnock.sea_trout.stage_matrix.resampling.weighted_fish import (
    Sample,
    draw_weights,
    river_samples,
)
from finnock.study.seeds import random_stream

# A handful of alike fish gives a narrow interval that means nothing.
FEWEST_FISH_TO_JUDGE = 25
_MOST_YEAR_REPLICATES = 500
_SHUFFLES = 199
_BY_YEAR = ["river", "year", "n", "lambda", "low", "high"]
_CHECKS = [
    "river",
    "n",
    "lambda_common_season",
    "season_change",
    "season_covered",
    "effective_n",
    "first_survival",
    "later_survival",
    "chapman_robson",
    "chapman_robson_se",
    "catch_curve",
    "catch_curve_se",
    "half_width",
    "fish_needed",
    "years_p",
]
Row = dict[str, object]


def chapman_robson(ages: np.ndarray) -> tuple[float, float]:
    """Survival and its standard error, from ages counted from the first that is fully caught."""
    curve = catch_curve(np.bincount(ages))
    return curve.survival, curve.survival_se


def common_season(fish: pd.DataFrame, settings: SampleChecks) -> pd.Series:
    """Each month's share: as set, or else the mean of the rivers' shares."""
    shares = pd.Series(settings.common_season, dtype=float)
    if shares.empty:
        shares = fish.groupby("river")["month"].value_counts(normalize=True).groupby("month").sum()
    return shares / shares.sum()


def _by_year(sample: Sample, settings: SampleChecks, seed: int) -> list[Row]:
    """One year's fish span too few ages for a curve of their own, so all years share one."""
    replicates = min(settings.bootstrap.replicates, _MOST_YEAR_REPLICATES)
    rows = []
    for year, members in sample.fish.groupby("year").indices.items():
        row: Row = {"river": sample.river, "year": year, "n": len(members)}
        if len(members) >= settings.min_fish_a_year:
            stream = random_stream(seed, f"year {year}", sample.river)
            as_caught = np.bincount(members, minlength=len(sample))
            resamples = draw_weights(members, len(sample), replicates, stream)
            rates = sample.batch(np.vstack([as_caught, resamples]), refit=False).growth_rates()
            row["lambda"] = rates[0]
            row["low"], row["high"] = percentile_limits(rates[1:], settings.bootstrap.level)
        rows.append(row)
    return rows


def _years_p(sample: Sample, settings: SampleChecks, seed: int) -> float:
    """How often shuffling the capture years spreads their λ at least as widely as they are.

    The spread is Σ n (λ − mean λ)² over years of n fish. The years as caught count as one shuffle.
    """
    capture_years = sample.fish["year"].to_numpy()
    years, counts = np.unique(capture_years, return_counts=True)
    has_enough = counts >= settings.min_fish_a_year
    if has_enough.sum() < 2:
        return np.nan
    stream = random_stream(seed, "shuffled years", sample.river)
    shuffled = stream.permuted(np.tile(capture_years, (_SHUFFLES, 1)), axis=1)
    labels = np.vstack([capture_years, shuffled])
    rates_by_year = []
    for year in years[has_enough]:
        weights = (labels == year).astype(float)
        rates_by_year.append(sample.batch(weights, refit=False).growth_rates())
    rates = np.array(rates_by_year)
    sizes = counts[has_enough]
    mean_rate = sizes @ rates / sizes.sum()
    spread = sizes @ (rates - mean_rate) ** 2
    return float((spread >= spread[0] - 1e-12).mean())


def _in_common_season(sample: Sample, season: pd.Series) -> Row:
    """Each fish is weighted by w = its month's share of `season` / the fish of that month.

    The change in λ is from that of all fish with a month. The effective n is (Σ w)² / Σ w².
    """
    months = sample.fish["month"].astype(float)
    target_shares = pd.Series(season.to_numpy(float), season.index.astype(float))
    weights = months.map(target_shares / months.value_counts()).fillna(0).to_numpy(float)
    if not weights.any():
        return {"season_covered": 0}
    batch = sample.batch(np.vstack([weights, months.notna()]), refit=False)
    reweighted, as_caught = batch.growth_rates()
    return {
        "lambda_common_season": reweighted,
        "season_change": reweighted - as_caught,
        "season_covered": weights.sum(),
        "effective_n": weights.sum() ** 2 / (weights**2).sum(),
    }


def _survival(sample: Sample) -> Row:
    """Spawners' survival as counted, and by catch curves on spawning marks and on sea age."""
    marks = sample.fish["spawning_marks"].to_numpy()
    sea_ages = sample.fish["sea_age"].to_numpy()
    later_returns = marks.sum() - (marks > 0).sum()
    row: Row = {
        "first_survival": (marks > 0).mean(),
        "later_survival": later_returns / (marks.sum() or np.nan),
    }
    row["chapman_robson"], row["chapman_robson_se"] = chapman_robson(marks)
    peak_age = np.bincount(sea_ages).argmax()
    years_past_peak = sea_ages[sea_ages >= peak_age] - peak_age
    row["catch_curve"], row["catch_curve_se"] = chapman_robson(years_past_peak)
    return row


def _sample_size(fish_count: int, interval: pd.Series, precision: float) -> Row:
    """The wider half of λ's interval, and the n × (half width / precision)² fish needed."""
    if fish_count < FEWEST_FISH_TO_JUDGE:
        return {}
    estimate = interval["estimate"]
    half_width = max(interval["high"] - estimate, estimate - interval["low"])
    fish_needed = np.ceil(fish_count * (half_width / precision) ** 2)
    return {"half_width": half_width, "fish_needed": fish_needed}


def check_samples(
    tables: Mapping[str, pd.DataFrame], settings: SampleChecks, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """λ by capture year, and a row of checks for each river."""
    fish = tables["fish"]
    intervals = tables["intervals"]
    season = common_season(fish[fish["river"].isin(intervals["river"])], settings)
    lambda_intervals = intervals[intervals["quantity"] == "lambda"].set_index("river")
    years = []
    checks = []
    for sample in river_samples(tables, settings):
        years += _by_year(sample, settings, seed)
        row: Row = {"river": sample.river, "n": len(sample)}
        row |= _in_common_season(sample, season)
        row |= _survival(sample)
        row |= _sample_size(len(sample), lambda_intervals.loc[sample.river], settings.precision)
        row["years_p"] = _years_p(sample, settings, seed)
        checks.append(row)
    return pd.DataFrame(years, columns=_BY_YEAR), pd.DataFrame(checks, columns=_CHECKS)
