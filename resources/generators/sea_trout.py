"""A synthetic survey shaped like the Celtic Sea Trout Project's, whose own data are not public.

The usable fish have the study's transition counts, and lengths drawn around its growth curves.
All other rows are there to be cleaned away. Dates, sexes and weights are invented.
"""

import numpy as np
import pandas as pd

from finnock.sea_trout.scales.notations import format_reading
from finnock.sea_trout.scales.reading import Reading
from finnock.sea_trout.settings import Thaw
from finnock.study.seeds import random_stream
from generators.sea_trout_scales import with_lab_columns

ROWS = 20_902
ADULTS = 9_753
UNRELIABLE = 255
MISTYPED_WEIGHTS = 140
LENGTH_SPREAD = 0.08
# Aged fish by marine zone, from the report's Table 5.
MARINE_ZONES = {
    "MZ04": 32, "MZ05": 105, "MZ06": 167, "MZ07": 64, "MZ08": 74, "MZ09": 69, "MZ10": 107,
    "MZ11": 18, "MZ12": 114, "MZ13": 28, "MZ14": 33, "MZ15": 7, "MZ16": 15, "MZ18": 5,
    "MZ23": 33, "MZ29": 14, "MZ30": 44,
}  # fmt: skip
# Rough places of the rivers' mouths, in degrees north and east.
MOUTHS = {
    "CURR": (51.8, -10.2), "ARGI": (51.6, -8.8), "BAND": (51.7, -8.5), "SLAN": (52.3, -6.5),
    "DARG": (53.2, -6.1), "BOYN": (53.7, -6.2), "DEWR": (53.9, -6.3), "CAST": (54.0, -6.4),
    "SHIM": (54.2, -5.9), "IOM": (54.2, -4.7), "LUCE": (54.9, -4.8), "FLEE": (54.9, -4.2),
    "NITH": (55.0, -3.6), "ESKB": (55.0, -3.1), "LUNE": (54.0, -2.9), "RIBB": (53.7, -2.9),
    "DEEw": (53.3, -3.1), "CLWY": (53.3, -3.5), "CONW": (53.3, -3.8), "DYFI": (52.5, -4.0),
    "TEIF": (52.1, -4.7), "TYWI": (51.8, -4.4),
}  # fmt: skip
READ_BY_LENGTH = "TEIF"
MANX_RIVERS = ("SULB", "GLSS", "NEB")
_SLIPS = ("2.1+SN+", "21+", "2..1+x", "2.1+1MS+", "see card", "2.O+")


def readings_with_counts(moves: pd.DataFrame, stream: np.random.Generator) -> list[Reading]:
    """Fish whose histories add up to one river's stage, fate and count."""
    fates = {
        stage: list(stream.permutation(np.repeat(group["fate"], group["count"])))
        for stage, group in moves.groupby("stage")
    }
    first_stages = [fate for fate in fates["FW"] if fate != "FW"]
    for stage in ("SW", "IM"):
        # Fates are taken from the end, and a stage's last fate must lead out of it.
        if stage in fates:
            leaving = next(i for i, fate in enumerate(fates[stage]) if fate != stage)
            fates[stage].insert(0, fates[stage].pop(leaving))
    readings = []
    smolt_ages = _smolt_ages(len(first_stages), len(fates["FW"]), stream)
    for smolt_age, stage in zip(smolt_ages, first_stages, strict=True):
        marks = ""
        while stage != "dead":
            marks += {"SW": "W", "IM": "I"}.get(stage, "S")
            stage = fates[stage].pop()
        readings.append(Reading(int(smolt_age), marks[:-1]))
    return readings


def _smolt_ages(fish: int, freshwater_years: int, stream: np.random.Generator) -> np.ndarray:
    """Ages that add up to `freshwater_years`: mostly 2, with at least 2% each of 1 and of 3."""
    surplus = freshwater_years - 2 * fish
    mixed = fish // 50
    ages = np.full(fish, 2)
    ages[: mixed + max(-surplus, 0)] = 1
    ages[fish - mixed - max(surplus, 0) :] = 3
    return stream.permutation(ages)


def make_survey(transitions: pd.DataFrame, curves: pd.DataFrame, seed: int = 1) -> pd.DataFrame:
    """From the published transition counts and growth curves."""
    stream = random_stream(seed, "example survey")
    curves = curves.set_index("river")
    by_river = {
        river: readings_with_counts(moves, stream)
        for river, moves in transitions.groupby("river", sort=False)
    }
    pool = [reading for readings in by_river.values() for reading in readings]

    def others(places: list[str], kind: str) -> pd.DataFrame:
        readings = [pool[i] for i in stream.integers(len(pool), size=len(places))]
        return _adults(places, readings, curves, kind, stream)

    def anywhere(count: int) -> list[str]:
        return list(stream.choice(list(by_river), count))

    thin = curves["n_aged"].drop(list(by_river))
    rivers_of_pool = [river for river, fish in by_river.items() for _ in fish]
    parts = [
        _adults(rivers_of_pool, pool, curves, "usable", stream),
        others(list(thin.index.repeat(thin)), "usable"),
        others([zone for zone, count in MARINE_ZONES.items() for _ in range(count)], "marine"),
        others(anywhere(UNRELIABLE), "unreliable"),
        others(anywhere(MISTYPED_WEIGHTS), "mistyped weight"),
        others(anywhere(3), "mistyped length"),
        others(anywhere(len(_SLIPS)), "mistyped reading"),
        others(anywhere(40), "unreadable smolt age"),
    ]
    places = anywhere(ADULTS - sum(map(len, parts)))
    readings = _unaged(places, by_river, stream.integers(len(pool), size=len(places)))
    parts.append(_adults(places, readings, curves, "unaged", stream))
    adults = pd.concat(parts, ignore_index=True)
    adults = _thawed(adults, stream)
    adults = _spoiled(adults, stream)
    juveniles = _juveniles(anywhere(ROWS - ADULTS), stream)
    survey = _as_filed(pd.concat([adults, juveniles]), stream)
    survey = with_lab_columns(survey, random_stream(seed, "example scales"))
    return survey.assign(data_origin="synthetic")


def _unaged(
    places: list[str], by_river: dict[str, list[Reading]], picks: np.ndarray
) -> list[Reading]:
    """Like their river's aged fish, but for the one lab that left only whitling unread."""
    whitling = [reading for reading in by_river[READ_BY_LENGTH] if not reading.marks]
    pools = by_river | {READ_BY_LENGTH: whitling}
    return [pools[river][i % len(pools[river])] for river, i in zip(places, picks, strict=True)]


def _adults(
    places: list[str],
    readings: list[Reading],
    curves: pd.DataFrame,
    kind: str,
    stream: np.random.Generator,
) -> pd.DataFrame:
    count = len(places)
    curve = curves.reindex(places).fillna(curves.loc["LUCE"])
    ages = np.array([reading.total_age for reading in readings])
    # Von Bertalanffy: L = Linf × (1 - exp(-k × (age - t0))).
    expected = curve["linf_mm"] * -np.expm1(-curve["k"] * (ages - curve["t0"]))
    # Curves with t0 near 1 would make the rare one-year-olds smaller than a smolt.
    length = np.maximum(expected.to_numpy(), 180) * stream.normal(1, LENGTH_SPREAD, count)
    sea_ages = np.array([len(reading.marks) for reading in readings])
    female = stream.random(count) < curve["percent_female"].to_numpy() / 100
    return pd.DataFrame(
        {
            "kind": kind,
            "river": places,
            "habitat": "marine" if kind == "marine" else "river",
            # Older fish return earlier in the year.
            "day": stream.normal(225 - 18 * np.minimum(sea_ages, 3), 32).clip(70, 330),
            "length": length,
            "weight": stream.normal(1.1, 0.1, count) * length**3 / 100_000,
            "sex": np.where(stream.random(count) < 0.61, np.where(female, "F", "M"), ""),
            "age_formula": [format_reading(reading) for reading in readings],
            "age_reliable": "no" if kind == "unreliable" else "yes",
        }
    )


def _thawed(fish: pd.DataFrame, stream: np.random.Generator) -> pd.DataFrame:
    handling = stream.choice(["fresh", "both", "thawed"], len(fish), p=[0.59, 0.16, 0.25])
    handling[fish["kind"].str.startswith("mistyped")] = "fresh"
    fish["weight"] = fish["weight"].mask(
        (stream.random(len(fish)) < 0.28) & (fish["kind"] != "mistyped weight")
    )
    for measure, noise in (("length", 0.01), ("weight", 0.02)):
        intercept, slope = getattr(Thaw(), f"{measure}_line")
        thawed = (fish[measure] - intercept) / slope * stream.normal(1, noise, len(fish))
        slipped = (handling == "both") & (stream.random(len(fish)) < 0.012)
        thawed[slipped] *= stream.choice([0.6, 1.6], slipped.sum())
        fish[f"thawed_{measure}"] = thawed.mask(handling == "fresh")
        fish[measure] = fish[measure].mask(handling == "thawed")
    return fish


def _spoiled(fish: pd.DataFrame, stream: np.random.Generator) -> pd.DataFrame:
    kind = fish["kind"]
    fish.loc[kind == "mistyped weight", "weight"] *= stream.choice([10, 0.01], MISTYPED_WEIGHTS)
    fish.loc[kind == "mistyped length", "length"] /= 20
    fish.loc[kind == "mistyped reading", "age_formula"] = _SLIPS
    unreadable = kind == "unreadable smolt age"
    fish.loc[unreadable, "age_formula"] = "x" + fish.loc[unreadable, "age_formula"].str[1:]
    fish.loc[kind == "unaged", ["age_formula", "age_reliable"]] = ""
    return fish


def _juveniles(rivers: list[str], stream: np.random.Generator) -> pd.DataFrame:
    ages = stream.choice(3, len(rivers), p=[0.6, 0.3, 0.1])
    length = (65 + 45 * ages) * stream.normal(1, 0.1, len(rivers))
    return pd.DataFrame(
        {
            "river": rivers,
            "habitat": "river",
            "day": stream.uniform(190, 270, len(rivers)),
            "length": length,
            "age_formula": [f"{age}+" for age in ages],
        }
    )


def _as_filed(fish: pd.DataFrame, stream: np.random.Generator) -> pd.DataFrame:
    fish = fish.reset_index(drop=True)
    manx = fish["river"] == "IOM"
    fish.loc[manx, "river"] = stream.choice(MANX_RIVERS, manx.sum(), p=[0.08, 0.08, 0.84])
    new_year = pd.to_datetime(stream.integers(2009, 2013, len(fish)).astype(str), format="%Y")
    fish["date"] = new_year + pd.to_timedelta(fish["day"].round(), unit="D")
    fish = fish.sort_values(["river", "date"], kind="stable", ignore_index=True)
    fish["id"] = fish["river"] + (fish.groupby("river").cumcount() + 1).map("-{:04d}".format)
    sizes = ["length", "weight", "thawed_length", "thawed_weight"]
    fish[sizes] = fish[sizes].round().clip(lower=1).astype("Int64")
    columns = ["id", "river", "habitat", "date", *sizes, "sex", "age_formula", "age_reliable"]
    return fish[columns]


def make_river_covariates(rivers: pd.Series, seed: int = 1) -> pd.DataFrame:
    """Apart from the places, drawn at random, so that any relation to a life cycle is chance."""
    stream = random_stream(seed, "example covariates")
    return pd.DataFrame({"river": rivers}).assign(
        catchment_km2=stream.lognormal(6, 0.8, len(rivers)).round(),
        sea_temperature=stream.normal(11, 0.6, len(rivers)).round(1),
        latitude=[MOUTHS[river][0] for river in rivers],
        longitude=[MOUTHS[river][1] for river in rivers],
        data_origin="synthetic",
    )
