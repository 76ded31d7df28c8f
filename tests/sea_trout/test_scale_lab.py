"""The scale lab against the values that R's FSA and its sources print, and from a survey."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from plain.population import random_river
from simulated_surveys import key_errors, scores
from support import ROOT

from finnock.messages import Notes
from finnock.sea_trout import scale_lab as lab
from finnock.sea_trout.run.limits import key_resampler
from finnock.sea_trout.scale_lab.survey_growth import back_calculate_rivers
from finnock.sea_trout.scale_lab.survey_key import build_keys
from finnock.sea_trout.scale_lab.survey_readers import compare_readers
from finnock.sea_trout.settings import AgeKey, BackCalculation, Cleaning
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey

PRINTED = pd.read_csv(ROOT / "resources/reference/peers/scale_lab.csv", dtype=str)


def agreement(first, second, prefix=""):
    found = asdict(lab.reader_agreement(first, second))
    return {prefix + name.replace("symmetry", "evans_hoenig"): v for name, v in found.items()}


def alewife(data):
    found = agreement(data["otoliths"], data["scales"])
    for row in lab.age_bias(data["otoliths"], data["scales"]).itertuples():
        found[f"n_at_otolith_age_{row.first:.0f}"] = row.n
        found[f"mean_scale_age_at_otolith_age_{row.first:.0f}"] = row.mean
    return found


def evans_hoenig(data):
    tables = (agreement(t["first"], t["second"], f"table_{n}_") for n, t in data.groupby("table"))
    return {name: value for table in tables for name, value in table.items()}


def snapper(data):
    ages = lab.age_composition(data["len"], data["age"], 1).set_index("age")
    return {f"{c}_age_{age:.0f}": ages[c][age] for c in ("share", "se") for age in ages.index}


def bass(data):
    fish = data[data["yearcap"] == 1990]
    line = lab.fit_scale_line(fish["lencap"], fish["radcap"])
    long = pd.wide_to_long(fish.reset_index(), "anu", "index", "annulus").dropna(subset="anu")
    found = {"intercept": line[0], "slope": line[1], "annuli": len(long)}
    for method in ("dahl_lea", "fraser_lee", "body_proportional"):
        long["length"] = lab.back_calculate(
            *long[["lencap", "radcap", "anu"]].T.values, line, method
        )
        found |= {
            f"{method}_fish_374_annulus_{i}": v
            for i, v in long.query("fish == 374")["length"].droplevel(0).items()
        }
        means = long.groupby("annulus")["length"].mean()
        found |= {f"{method}_mean_annulus_{i}": v for i, v in means.items()}
    return found


def drum(data):
    males = data.query("sex == 'male' and otoage < 50")
    curves = lab.compare_growth_curves(males["otoage"], males["tl"]).set_index("curve")
    return {f"{curve}_{name}": curves[name][curve] for curve in curves.index for name in curves}


def brook_trout(data):
    return asdict(lab.catch_curve(data["catch"][data["age"] >= 2], degrees=len(data) - 1))


ANALYSES = {
    "AlewifeLH": alewife,
    "EvansHoenig": evans_hoenig,
    "SnapperHG2": snapper,
    "SMBassWB": bass,
    "BlackDrum2001": drum,
    "BrookTroutTH": brook_trout,
}


@pytest.mark.parametrize("dataset", PRINTED["dataset"].unique())
def test_every_printed_digit(field, dataset):
    found = ANALYSES[dataset](pd.read_csv(field / f"scale_lab/{dataset}.csv"))
    printed = PRINTED[PRINTED["dataset"] == dataset].set_index("quantity")["value"]
    ours = {q: f"{found[q]:.{len(text.partition('.')[2])}f}" for q, text in printed.items()}
    assert ours == printed.to_dict()


def test_the_catch_curves_misfit_counts_only_the_ages_used():
    assert lab.catch_curve([112, 45, 58, 12, 8]).z_se_overdispersed == pytest.approx(
        0.141, abs=5e-4
    )
    assert np.isnan(lab.catch_curve([40]).z)


def test_a_key_by_hand():
    """The class of 340 mm has no aged fish, and joins that of 300, not that of 400."""
    lengths, ages = [300, 305, 310, 345, 400, 410], [2, 3, np.nan, np.nan, 3, np.nan]
    weights = lab.key_weights(lengths, np.isfinite(ages))["key_weight"]
    assert list(weights) == [2, 2, 0, 0, 2, 0]
    found = lab.age_composition(lengths, ages).iloc[0]
    variance = (4 / 6) ** 2 / 4 + (4 / 6 * (1 / 2 - 1 / 3) ** 2 + 2 / 6 * (1 / 3) ** 2) / 6
    assert (found["share"], found["se"] ** 2) == pytest.approx((1 / 3, variance))
    plain = lab.age_composition([300, 305, 400, 410], [2, 3, 3, 3]).iloc[0]
    assert (plain["share"], plain["se"] ** 2) == pytest.approx((1 / 4, 3 / 16 / 4))


def test_resampling_within_classes_has_the_variance_of_the_keys_formula():
    random = np.random.default_rng(1)
    ages = random.choice([2, 3, 4], 1500, p=[0.6, 0.3, 0.1]).astype(float)
    lengths = random.normal(100 + 100 * ages, 45)
    aged = pd.Series(lengths).groupby(lengths // 20).cumcount().to_numpy() < 4
    key = lab.key_weights(lengths, aged)[aged]
    weights = np.vstack(list(key_resampler(*key.to_numpy().T, 4000, random).resamples()))
    shares = weights @ (ages[aged] == 3) / weights.sum(axis=1)
    formula = lab.age_composition(lengths, np.where(aged, ages, np.nan)).iloc[1]
    assert (shares.mean(), shares.std()) == pytest.approx(list(formula[["share", "se"]]), rel=0.05)


def test_the_key_removes_the_bias_of_reading_scales_by_length():
    stream = np.random.default_rng(5)
    river = random_river(stream)
    errors = pd.DataFrame([row for i in range(6) for row in key_errors(river, stream, 10, i)])
    bias = scores(errors)["bias"].xs("generation_time", level="quantity")
    assert abs(bias["10 a class, weighted"]) < 0.06
    assert bias["10 a class, unweighted"] > 0.3


@pytest.mark.parametrize(
    ("curve", "shape"),
    [
        ("von_bertalanffy", lambda e: 1 - e),
        ("gompertz", lambda e: np.exp(-e)),
        ("logistic", lambda e: 1 / (1 + e)),
    ],
)
def test_each_curve_wins_on_its_own_fish(curve, shape):
    ages = np.repeat(np.arange(2, 10), 2)
    lengths = 800 * shape(np.exp(-0.4 * (ages - 1.5))) + np.tile([-0.5, 0.5], 8)
    best = lab.compare_growth_curves(ages, lengths).sort_values("aic").iloc[0]
    assert best["curve"] == curve
    assert list(best[["linf", "k", "t0"]]) == pytest.approx([800, 0.4, 1.5], rel=1e-4)


def test_growth_that_never_slows_runs_away_and_two_ages_fit_nothing():
    ages = np.repeat([2, 3, 4, 5], 2)
    curves = lab.compare_growth_curves(ages, 100 + 3.0**ages + np.tile([0, 5], 4))
    assert set(curves["status"]) == {"ran_away"}
    assert curves["linf"].isna().all()
    assert set(lab.compare_growth_curves([2, 3] * 4, [300, 400] * 4)["status"]) == {"too_few_ages"}


SURVEY = """river,year,length,age_formula,second_reading,scale_radius,annulus_1,annulus_2,annulus_3
A,2020,330,2.0+,2.0+,3,0.5,1.2,
A,2020,430,2.1+,3.0+,4,0.6,1.4,3
A,2020,530,2.0+1SM+,x.1+,5,0.6,1.5,4
A,2020,440,2.1+,what?,4,0.6,0.5,1.6
A,2020,440,2.1+,,4,0.6,1.4,4.2
A,2020,340,2.0+,,3,0.6,1.4,3
A,2020,440,2.1+,,4,0.6,smudged,3
A,2020,440,2.1+,,,0.6,1.4,3
A,2020,335,,,,,,
A,2020,95,,,,,,
"""


def cleaned(tmp_path, text):
    (tmp_path / "s.csv").write_text(text)
    settings, notes = Cleaning(survey="s.csv"), Notes()
    return clean_survey(read_survey(settings, notes, tmp_path), settings, 1, notes), notes


def test_a_bad_second_reading_or_scale_is_named_and_costs_the_fish_nothing(tmp_path):
    survey, notes = cleaned(tmp_path, SURVEY)
    assert len(survey.fish) == 8
    for start in (
        "row 5: the second reading is not used",
        "row 5: the annuli do not rise",
        "row 6: an annulus lies beyond",
        "row 7: there are more annuli",
        "row 8: a radius or annulus is not a number",
        "row 9: scale_radius is missing",
    ):
        assert any(f"s.csv, {start}" in text for text in notes.warnings), start

    readers = compare_readers(survey.second_readings, notes)
    parts = readers["reader_agreement"].set_index("part")
    assert parts["n"].to_dict() == {
        "smolt_age": 2,
        "sea_age": 3,
        "spawning_marks": 3,
        "total_age": 2,
    }
    assert list(parts["agreement"]) == pytest.approx([50, 200 / 3, 200 / 3, 100])
    assert list(readers["rereads"]["differs"]) == ["smolt age, sea age", "spawning marks"]

    growth = back_calculate_rivers(survey.scales, BackCalculation(), notes)
    assert list(growth["back_calculated"]["length"][:2]) == pytest.approx([80, 150])
    line = growth["scale_lines"].iloc[0]
    assert list(line[["intercept", "slope", "smolt_length"]]) == pytest.approx([30, 100, 500 / 3])
    stated = back_calculate_rivers(survey.scales, BackCalculation(intercept=0), notes)
    assert stated["back_calculated"]["length"].iloc[0] == pytest.approx(55)

    # The unread adult counts, and the unread parr does not.
    keys = build_keys(survey.fish, survey.unaged, AgeKey(), notes)
    assert list(keys["age_composition"]["share"]) == pytest.approx([3 / 9, 6 / 9])


def test_without_those_columns_the_tables_are_empty(tmp_path):
    survey, notes = cleaned(tmp_path, "river,year,length,age_formula\nA,2020,330,2.0+\n")
    tables = compare_readers(survey.second_readings, notes)
    tables |= back_calculate_rivers(survey.scales, BackCalculation(), notes)
    assert all(table.empty and "river" in table for table in tables.values())
    assert notes.warnings == []
