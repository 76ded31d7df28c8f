"""The paper's model as printed, one matrix at a time. It shares no code with the library."""

import math
from datetime import date, timedelta

import numpy as np


def logistic(floor, exponent):
    return floor + (1 - floor) / (1 + math.exp(exponent))


def plain_census(first_day, temperature, discharge, oldest_survives=False, shift=0, limit=1000):
    """Numbers by age at each 1 August, from lists of daily values."""
    numbers, census, aged_in = np.array([300_000.0, 1200, 325, 65, 0]), {}, None
    for start in range(0, len(temperature) - 4, 5):
        day = first_day + timedelta(start)
        if 0 <= (date(day.year, 8, 1) - day).days < 5:
            census[day.year] = numbers
        degrees, flow = (
            sum(temperature[start : start + 5]) / 5,
            sum(discharge[start : start + 5]) / 5,
        )
        juvenile, adult = (logistic(floor, degrees - 19 - shift) for floor in (0.817, 0.84))
        if numbers[1] > limit:
            juvenile *= logistic(0.817, 6.5 - 0.1 * flow)
        opening = date(day.year, 2, 1)
        in_season = opening >= first_day and 0 <= (day - opening).days < 150 and aged_in != day.year
        warm = round(degrees, 9) > 8
        if in_season and (warm or (day - opening).days >= 145):
            aged_in, peak = day.year, max(200, *discharge[start : start + 150])
            matrix = np.diag([0.965 * peak / (11.33 * peak - 929.51), juvenile, adult, adult], -1)
            matrix[0, 2:] = [370, 1084, 1555] if warm else 0
        else:
            matrix = np.diag([0.965, juvenile, adult, adult, adult * oldest_survives])
        numbers = matrix @ numbers
    return census
