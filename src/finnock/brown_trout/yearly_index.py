"""A yearly index of abundance that does not move because other reaches were fished.

For each age class, the fish in reach r and year y are expected to number

    area fished(r, y) × level(r) × exp(effect(y))

This is the log-linear model of TRIM (Pannekoek and van Strien 2005), fitted by Poisson
quasi-likelihood, so a zero is a count like any other. Given each reach's total, its years are
multinomial and its level drops out. Only the years' effects are left to search for, however many
reaches there are.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse, stats
from scipy.optimize import minimize
from scipy.sparse.csgraph import connected_components
from scipy.special import logsumexp, softmax

from finnock.messages import Notes, some

FEWEST_TREND_YEARS = 3
_MOST_TREND_YEARS = 10
# Shared among a year's reaches, so that a year without fish has a finite effect.
_ADDED_FISH = 0.5
_UPPER_TAIL = 0.975
_INDEX_COLUMNS = ["age_class", "year", "reaches", "measure", "index", "index_low", "index_high"]
_TREND_COLUMNS = [
    *("age_class", "first_year", "last_year", "years"),
    *("yearly_change", "yearly_change_low", "yearly_change_high", "verdict"),
]
# By whether surveys have an estimate, and an area.
_MEASURES = {
    (True, True): "fish per 100 m²",
    (True, False): "fish in a reach",
    (False, True): "catch per 100 m²",
    (False, False): "catch in a reach",
}


@dataclass(frozen=True)
class YearEffects:
    """Effects on the log scale, with two estimates of their covariance, each [year, year].

    `pooled` takes the variance of a count to be in proportion to its mean. `by_reach` is the
    sandwich estimate, which assumes only that reaches are independent, but needs many of them.
    """

    effects: np.ndarray
    pooled: np.ndarray
    by_reach: np.ndarray
    residual_freedom: int
    reaches: int

    def margin(self, contrast: np.ndarray) -> float:
        """Half the 95% interval of contrast · effects: the wider of the two estimates."""
        if self.residual_freedom < 1:
            return np.nan
        pooled = _margin(contrast @ self.pooled @ contrast, self.residual_freedom)
        return max(pooled, _margin(contrast @ self.by_reach @ contrast, self.reaches - 1))


def _margin(variance: float, freedom: int) -> float:
    return float(stats.t.ppf(_UPPER_TAIL, freedom) * np.sqrt(max(variance, 0)))


def one_row_a_survey_and_class(calibrated: pd.DataFrame) -> pd.DataFrame:
    """Where both passes and marks were used, the estimate with the narrower limits."""
    width = calibrated["estimate_high"] - calibrated["estimate_low"]
    narrowest_first = calibrated.loc[width.sort_values(kind="stable").index]
    return narrowest_first.drop_duplicates(["reach", "date", "age_class"]).sort_index()


def yearly_index(calibrated: pd.DataFrame, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The index by age class and year, and each class's trend."""
    index_rows = []
    trend_rows = []
    for age_class, surveys in one_row_a_survey_and_class(calibrated).groupby("age_class"):
        measure, fish, area = _comparable_counts(surveys)
        fish, area = _linked(fish, area)
        if fish.empty:
            continue
        if left_out := sorted(set(surveys["year"]) - set(fish.columns)):
            notes.tell(
                f"Class {age_class} has no index for {some(map(str, left_out), 5)}, as no reach "
                "with fish ties those years to the rest."
            )
        has_fish = fish.sum(axis=1) > 0
        fit = _fit_years(fish[has_fish].to_numpy(), area[has_fish].to_numpy())
        labels = {"age_class": age_class, "measure": measure}
        index_rows += [row | labels for row in _index_rows(fit, fish, area)]
        if len(fish.columns) >= FEWEST_TREND_YEARS:
            trend_rows.append(_trend(fit, fish.columns.to_numpy()) | labels)
    if index_rows:
        notes.assume("for the yearly index, each reach was fished at the same season every time")
    return (
        pd.DataFrame(index_rows, columns=_INDEX_COLUMNS),
        pd.DataFrame(trend_rows, columns=_TREND_COLUMNS),
    )


def _comparable_counts(surveys: pd.DataFrame) -> tuple[str, pd.DataFrame, pd.DataFrame]:
    """The commonest measure, and its surveys' fish and hundreds of m², each [reach, year]."""
    kinds = zip(surveys["estimate"].notna(), surveys["area_m2"].notna(), strict=True)
    measures = pd.Series([_MEASURES[kind] for kind in kinds], surveys.index)
    measure = measures.mode().iloc[-1]
    counts = surveys.assign(
        fish=surveys["estimate"].fillna(surveys["caught"]),
        area=(surveys["area_m2"] / 100).fillna(1),
    )
    sums = counts[measures == measure].groupby(["reach", "year"])[["fish", "area"]].sum()
    by_year = sums.astype(float).unstack(fill_value=0).sort_index(axis=1)
    return measure, pd.DataFrame(by_year["fish"]), pd.DataFrame(by_year["area"])


def _linked(fish: pd.DataFrame, area: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The best-surveyed set of years that reaches with fish tie together, and its reaches.

    A reach that was fished in one year says nothing of how years differ.
    """
    fished = area > 0
    ties = fished[(fished.sum(axis=1) > 1) & (fish.sum(axis=1) > 0)].to_numpy(dtype=float)
    if not len(ties):
        return fish.iloc[:0], area.iloc[:0]
    _, group = connected_components(sparse.csr_array(ties.T @ ties))
    years = fish.columns[group == np.bincount(group, ties.sum(axis=0)).argmax()]
    revisited = fished[years].sum(axis=1) > 1
    return fish.loc[revisited, years], area.loc[revisited, years]


def _fit_years(fish: np.ndarray, area: np.ndarray) -> YearEffects:
    """Both are [reach, year], with an area of 0 where the reach was not fished."""
    fished = area > 0
    is_empty_year = fish.sum(axis=0) == 0
    # Every count must be above 0 for the effects to be finite, but a trace is enough.
    added = np.where(is_empty_year, _ADDED_FISH, _ADDED_FISH / 10)
    fish = fish + added * area / area.sum(axis=0)
    totals = fish.sum(axis=1, keepdims=True)
    year_totals = fish.sum(axis=0)
    log_area = np.log(area, out=np.full(area.shape, -np.inf), where=fished)

    def expected_at(effects: np.ndarray) -> np.ndarray:
        return np.asarray(totals * softmax(log_area + effects, axis=1))

    def information_at(effects: np.ndarray) -> np.ndarray:
        expected = expected_at(effects)
        return np.asarray(np.diag(expected.sum(axis=0)) - expected.T @ (expected / totals))

    # Only the differences between effects matter. A penalty on their sum holds it at 0.
    def loss(effects: np.ndarray) -> float:
        normaliser = totals[:, 0] @ logsumexp(log_area + effects, axis=1)
        return float(normaliser - year_totals @ effects + effects.sum() ** 2 / 2)

    effects = minimize(
        loss,
        np.zeros(len(year_totals)),
        method="trust-exact",
        jac=lambda effects: expected_at(effects).sum(axis=0) - year_totals + effects.sum(),
        hess=lambda effects: information_at(effects) + 1,
    ).x

    expected = expected_at(effects)
    residuals = fish - expected
    reaches, years = fish.shape
    freedom = int(fished.sum()) - reaches - years + 1
    dispersion = np.sum(residuals[fished] ** 2 / expected[fished]) / max(freedom, 1)
    inverse = np.linalg.inv(information_at(effects) + 1)
    # Residuals are smaller than errors, by the share of the comparisons that the effects used up.
    inflation = (fished.sum() - reaches) / max(freedom, 1)
    by_reach = inflation * inverse @ residuals.T @ residuals @ inverse
    return YearEffects(effects, max(dispersion, 1) * inverse, by_reach, freedom, reaches)


def _index_rows(fit: YearEffects, fish: pd.DataFrame, area: pd.DataFrame) -> list[dict]:
    """The reaches' mean, had all been fished. Limits are of a year against the average year."""
    factors = np.exp(fit.effects)
    mean_level = (fish.sum(axis=1) / (area @ factors)).mean()
    contrasts = np.eye(len(factors)) - 1 / len(factors)
    rows = []
    for year, factor, contrast in zip(fish.columns, factors, contrasts, strict=True):
        fitted = mean_level * factor
        index = fitted if fish[year].any() else 0.0
        spread = np.exp(fit.margin(contrast))
        rows.append(
            {
                "year": year,
                "reaches": int((area[year] > 0).sum()),
                "index": index,
                "index_low": index / spread,
                "index_high": fitted * spread,
            }
        )
    return rows


def _trend(fit: YearEffects, years: np.ndarray) -> dict:
    """The least-squares slope of the latest years' effects.

    Its limits are the wider of two: from the scatter of good and bad years about the line, and
    from the effects' own errors, which go together when reaches come and go.
    """
    recent = slice(-_MOST_TREND_YEARS, None)
    centred = years[recent] - years[recent].mean()
    contrast = np.zeros(len(years))
    contrast[recent] = centred / (centred @ centred)
    slope = contrast @ fit.effects
    scatter = fit.effects[recent] - fit.effects[recent].mean() - slope * centred
    freedom = len(centred) - 2
    variance = (scatter @ scatter) / freedom / (centred @ centred)
    margin = np.fmax(_margin(variance, freedom), fit.margin(contrast))
    verdict = "no clear trend"
    if abs(slope) > max(margin, 1e-6):  # above the rounding of equal counts
        verdict = "rising" if slope > 0 else "falling"
    return {
        "first_year": years[recent][0],
        "last_year": years[-1],
        "years": len(centred),
        "yearly_change": np.expm1(slope),
        "yearly_change_low": np.expm1(slope - margin),
        "yearly_change_high": np.expm1(slope + margin),
        "verdict": verdict,
    }
