"""Simulated rivers with a trap, whose loss lies in a known place: `make verify-stock`."""

import sys

import numpy as np
import pandas as pd

from finnock.messages import Notes
from finnock.stock.inputs.trap import season_estimate
from finnock.stock.smolts.cohorts import cohorts
from finnock.stock.smolts.split import split_trend
from finnock.stock.uncertain import from_cv

RIVERS = 400  # for a standard error of under a point in the share that is wrong
SEASONS = 1000
YEARS = 22
DRAWS = 400
RUN_CV = 0.1
LEAST_HELD = 0.92
MOST_WRONG = 0.05
# The yearly factors of smolts and of their return, and the places that may rightly be named.
LOSSES = {
    "river": (0.96, 1, {"river"}),
    "sea": (1, 0.96, {"sea"}),
    "both": (0.96, 0.96, {"river", "sea", "both"}),
    "neither": (1, 1, set()),
}
PEAK = np.exp(-0.5 * ((np.arange(40) - 20) / 7) ** 2)
STEADY = np.full(len(PEAK), 0.2)
FALLING = 0.3 - 0.2 * PEAK


def season(smolts: int, efficiency: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    """[day, (marked, caught, recaptured)]. Up to 25 fish are marked a day."""
    passing = stream.multinomial(smolts, PEAK / PEAK.sum())
    marked = np.minimum(passing // 4, 25)
    recaptured = stream.binomial(marked, efficiency)
    caught = recaptured + stream.binomial(passing - marked, efficiency)
    return np.column_stack([marked, caught, recaptured])


def with_limits(counts: np.ndarray) -> list[float]:
    estimate, error = season_estimate(counts)
    return [estimate, *from_cv(estimate, error / estimate, np.array([0.025, 0.975]))]


def trap_holds(name: str, efficiency: np.ndarray, by_day: bool) -> bool:
    stream = np.random.default_rng(1)
    seasons = [season(10_000, efficiency, stream) for _ in range(SEASONS)]
    if not by_day:
        seasons = [counts.sum(axis=0, keepdims=True) for counts in seasons]
    estimate, low, high = np.array([with_limits(counts) for counts in seasons]).T / 10_000
    held = np.mean((low <= 1) & (high >= 1))
    print(f"{name}: bias {estimate.mean() - 1:+.1%}, {held:.1%} held")
    return held >= LEAST_HELD


def river(
    smolt_factor: float, return_factor: float, stream: np.random.Generator
) -> tuple[str, dict[str, float]]:
    """The verdict, and whether limits held: the return rates' share, and each trend."""
    years = np.arange(YEARS)
    smolts = (12_000 * smolt_factor**years * stream.lognormal(0, 0.25, YEARS)).astype(int)
    adults = stream.binomial(smolts, 0.1 * return_factor**years * stream.lognormal(0, 0.25, YEARS))
    grilse = stream.binomial(adults, stream.beta(28, 12, YEARS))
    returning = np.column_stack([grilse[1:-1], (adults - grilse)[:-2]])
    samples = [stream.multivariate_hypergeometric(run, min(60, run.sum())) for run in returning]
    aged = pd.DataFrame(samples, years[2:], [1, 2])
    runs = pd.Series(returning.sum(axis=1) * stream.lognormal(0, RUN_CV, YEARS - 2), years[2:])
    run_draws = {year: run * stream.lognormal(0, RUN_CV, DRAWS) for year, run in runs.items()}
    estimates = [with_limits(season(count, FALLING, stream)) for count in smolts]
    trapped = pd.DataFrame(estimates, columns=["smolts", "smolts_low", "smolts_high"])

    found = cohorts(trapped.assign(year=years), runs, run_draws, aged, DRAWS, stream)
    trends = split_trend(found, "River", Notes()).iloc[0]
    rates = adults / smolts
    is_held = (found["return_rate_low"] <= rates) & (rates <= found["return_rate_high"])
    held = {"rate": is_held[found["complete"]].mean()}
    factors = {"smolt": smolt_factor, "return": return_factor}
    for name, factor in (factors | {"adult": smolt_factor * return_factor}).items():
        held[name] = trends[f"{name}_trend_low"] <= factor <= trends[f"{name}_trend_high"]
    return trends["verdict"], held


def main() -> int:
    met = trap_holds("steady trap, by season", STEADY, by_day=False)
    met &= trap_holds("steady trap, by day", STEADY, by_day=True)
    met &= trap_holds("efficiency falls at the peak, by day", FALLING, by_day=True)
    trap_holds("efficiency falls at the peak, by season (not promised)", FALLING, by_day=False)
    held = []
    wrong = []
    for index, (place, (smolt_factor, return_factor, right)) in enumerate(LOSSES.items()):
        stream = np.random.default_rng([2, index])
        rivers = [river(smolt_factor, return_factor, stream) for _ in range(RIVERS)]
        verdicts = pd.Series([verdict for verdict, _ in rivers])
        held += [limits for _, limits in rivers]
        wrong.append(verdicts.isin({"river", "sea", "both"} - right).mean())
        print(f"loss in {place}: {verdicts.value_counts().to_dict()}, {wrong[-1]:.1%} wrong")
    shares = pd.DataFrame(held).astype(float).mean()
    print("limits held:", ", ".join(f"{name} {share:.1%}" for name, share in shares.items()))
    met &= shares.min() >= LEAST_HELD and max(wrong) < MOST_WRONG
    print(f"{LEAST_HELD:.0%} held, under {MOST_WRONG:.0%} wrong: {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
