"""The population simulator against closed forms, since other tests take it as the truth."""

import numpy as np
import pytest
from plain.life_stages import Biology, Stage
from plain.population import River, eggs_at, random_river
from scipy.stats import poisson


def test_a_river_where_all_spawn_once_as_whitling():
    river = River(Biology(size_cv=0), egg_survival=12 / (0.5 * eggs_at(300)))
    expected = {
        "lambda": (12 * 0.3**2) ** (1 / 3),
        "generation_time": 3,
        "elasticity_freshwater": 1 / 3,
        "elasticity_whitling": 1 / 3,
        "elasticity_sea_winter": 0,
        "elasticity_first_spawn": 1 / 3,
        "elasticity_repeat_spawn": 0,
        "eggs_whitling": 1,
        "return_all": 0,
        "worst_shortfall": 1,
        "lasting_shortfall": 1 / 3,
    }
    truth = river.truth()
    assert truth["lambda"] == pytest.approx(1.025986, abs=1e-6)
    assert {name: truth[name] for name in expected} == pytest.approx(expected, abs=1e-6)
    assert river.fished(0.3) == pytest.approx(
        {"growth_ratio": 0.7 ** (1 / 3), "eggs_change": -0.3, "catch": 0.3, "catch_weight": 0.3}
    )
    assert river.fished(1)["growth_ratio"] == 0
    # Two runs are Poisson counts of fish already alive; the third is the young of this year's run.
    growth, parents = truth["lambda"], np.arange(100)
    third_holds = poisson.pmf(parents, 20) @ poisson.sf(17, parents * growth**3)
    expected_risk = 1 - poisson.sf(17, 20 * growth) * poisson.sf(17, 20 * growth**2) * third_holds
    risk = river.risk(np.random.default_rng(1), 20, 18, 3, 0.0, 20_000)
    assert risk == pytest.approx(expected_risk, abs=0.015)


def test_a_size_limit_where_half_spawn_twice():
    river = River(Biology(size_cv=0, return_rates=(0.5,)))
    repeat = 0.5 * 1.5**2.1023 / (1 + 0.5 * 1.5**2.1023)  # at 450 mm against 300
    truth = river.truth()
    assert truth["generation_time"] == pytest.approx(3 + repeat)
    assert (truth["return_first"], truth["return_all"]) == pytest.approx((1 / 2, 1 / 3))
    # A tenth of the whitling die on release, and half the rest are kept on their second run.
    assert river.yields(0.5, 400, np.inf, 0.2) == pytest.approx(
        {
            "eggs_change": 0.9 * (1 - repeat) + 0.45 * repeat - 1,
            "catch": 0.45 / 3,
            "catch_weight": 0.45 * 0.5 * 1.5**3 / (1 + 0.5 * 1.5**3),
        }
    )


def test_a_random_river_keeps_the_identities_of_any_life_cycle():
    rng = np.random.default_rng(2)
    river = random_river(rng, 0.9, mature_whitling=0.5, female_shares=(0.45, 0.75))
    truth = river.truth()
    assert truth["lambda"] == pytest.approx(0.9)
    assert sum(v for name, v in truth.items() if name.startswith("elasticity")) == pytest.approx(1)
    assert truth["lasting_shortfall"] == pytest.approx(1 / truth["generation_time"])
    assert river.fished(0)["growth_ratio"] == pytest.approx(1)
    fish = river.survey(rng, 50_000)
    whitling = fish.age_formula.str.endswith(".0+")
    eggs = eggs_at(fish.length) * (fish.sex == "F") * np.where(whitling, 0.5, 1)
    assert eggs[whitling].sum() / eggs.sum() == pytest.approx(truth["eggs_whitling"], abs=0.005)


@pytest.mark.parametrize(
    ("years", "indeterminate", "reading"),
    [
        ("V", True, "2.0+"),
        ("VS", False, "2.1+"),
        ("WS", True, "2.0+1IM+"),
        ("SS", True, "2.0+1SM+"),
        ("WSSS", False, "2.1+2SM+"),
        ("WSRS", False, "2.1+1SM+1+"),
    ],
)
def test_readings(years, indeterminate, reading):
    assert Stage(smolt_age=2, years=years).reading(indeterminate) == reading
