"""How often the trend's 95% limits hold a simulated growth rate: `make verify-stock`."""

import sys

import numpy as np

from finnock.stock.status.trend import growth_rate

SERIES = 2000  # for a standard error of about half a point
SLOPE = -0.02
LEAST_HELD = 0.92
MOST_PROMISED_AUTOCORRELATION = 0.5


def coverage(years: int, autocorrelation: float) -> float:
    stream = np.random.default_rng([2, years])
    time = np.arange(years)
    covariance = 0.1 * autocorrelation ** abs(time[:, None] - time)
    held = 0
    for noise in stream.multivariate_normal(np.zeros(years), covariance, SERIES):
        trend = growth_rate(time, np.exp(SLOPE * time + noise))
        held += trend["lambda_low"] <= np.exp(SLOPE) <= trend["lambda_high"]
    return held / SERIES


def main() -> int:
    met = True
    for years in (10, 30):
        for autocorrelation in (0, 0.5, 0.8):
            held = coverage(years, autocorrelation)
            print(f"{years} years, autocorrelation {autocorrelation}: {held:.1%} held")
            if autocorrelation <= MOST_PROMISED_AUTOCORRELATION and held < LEAST_HELD:
                met = False
    verdict = "met" if met else "MISSED"
    print(f"{LEAST_HELD:.0%} up to autocorrelation {MOST_PROMISED_AUTOCORRELATION}: {verdict}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
