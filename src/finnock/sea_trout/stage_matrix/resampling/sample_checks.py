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
_MOST_YEAR_REPLICATES, _SHUFFLES = 500, 199
_CHECKS = [
    *("river", "n", "lambda_common_season", "season_change", "season_covered", "effective_n"),
    *("first_survival", "later_survival", "chapman_robson", "chapman_robson_se"),
    *("catch_curve", "catch_curve_se", "half_width", "fish_needed", "years_p"),
]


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


def _by_year(sample: Sample, settings: SampleChecks, seed: int) -> list[tuple[object, ...]]:
    """One year's fish span too few ages for a curve of their own, so all years share one."""
    rows, replicates = [], min(settings.bootstrap.replicates, _MOST_YEAR_REPLICATES)
    for year, members in sample.fish.groupby("year").indices.items():
        found = [np.nan] * 3
        if len(members) >= settings.min_fish_a_year:
            draws = draw_weights(
                members, len(sample), replicates, random_stream(seed, f"year {year}", sample.river)
            )
            weights = np.vstack([np.bincount(members, minlength=len(sample)), draws])
            rates = sample.batch(weights, refit=False).growth_rates()
            found = [rates[0], *percentile_limits(rates[1:], settings.bootstrap.level)]
        rows.append((sample.river, year, len(members), *found))
    return rows


def _years_p(sample: Sample, settings: SampleChecks, seed: int) -> float:
    """How often shuffling the capture years spreads their λ at least as widely as they are."""
    years = sample.fish["year"].to_numpy()
    seen, counts = np.unique(years, return_counts=True)
    enough = counts >= settings.min_fish_a_year
    if enough.sum() < 2:
        return np.nan
    shuffled = random_stream(seed, "shuffled years", sample.river).permuted(
        np.tile(years, (_SHUFFLES, 1)), axis=1
    )
    labels, sizes = np.vstack([years, shuffled]), counts[enough]
    rates = np.array(
        [
            sample.batch((labels == year).astype(float), refit=False).growth_rates()
            for year in seen[enough]
        ]
    )
    spread = sizes @ (rates - sizes @ rates / sizes.sum()) ** 2
    return float((spread >= spread[0] - 1e-12).mean())


def _reweighted(sample: Sample, season: pd.Series) -> tuple[float, float, float, float]:
    """λ, its change from that of the fish with a month, the season's share covered, effective n."""
    months = sample.fish["month"].astype(float)
    target = pd.Series(season.to_numpy(float), season.index.astype(float))
    weights = months.map(target / months.value_counts()).fillna(0).to_numpy(float)
    if not weights.any():
        return np.nan, np.nan, 0, np.nan
    rates = sample.batch(np.vstack([weights, months.notna()]), refit=False).growth_rates()
    return rates[0], rates[0] - rates[1], weights.sum(), weights.sum() ** 2 / (weights**2).sum()


def _survival(sample: Sample) -> tuple[float, ...]:
    marks, ages = (sample.fish[name].to_numpy() for name in ("spawning_marks", "sea_age"))
    later = (marks.sum() - (marks > 0).sum()) / (marks.sum() or np.nan)
    peak = np.bincount(ages).argmax()
    return (
        (marks > 0).mean(),
        later,
        *chapman_robson(marks),
        *chapman_robson(ages[ages >= peak] - peak),
    )


def check_samples(
    tables: Mapping[str, pd.DataFrame], settings: SampleChecks, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """λ by capture year, and a row of checks for each river."""
    fish, intervals = tables["fish"], tables["intervals"]
    season = common_season(fish[fish["river"].isin(intervals["river"])], settings)
    limits = intervals[intervals["quantity"] == "lambda"].set_index("river")
    years, checks = [], []
    for sample in river_samples(tables, settings):
        years += _by_year(sample, settings, seed)
        own = limits.loc[sample.river]
        half_width = max(own["high"] - own["estimate"], own["estimate"] - own["low"])
        needed = np.ceil(len(sample) * (half_width / settings.precision) ** 2)
        if len(sample) < FEWEST_FISH_TO_JUDGE:
            half_width = needed = np.nan
        checks.append(
            (
                sample.river,
                len(sample),
                *_reweighted(sample, season),
                *_survival(sample),
                half_width,
                needed,
                _years_p(sample, settings, seed),
            )
        )
    return pd.DataFrame(
        years, columns=["river", "year", "n", "lambda", "low", "high"]
    ), pd.DataFrame(checks, columns=_CHECKS)
