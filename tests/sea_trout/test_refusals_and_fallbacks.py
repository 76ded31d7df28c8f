"""What the estimators and settings refuse, and what they do with too little to go on."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from finnock.messages import Notes
from finnock.sea_trout import scale_lab, settings
from finnock.sea_trout.growth import fit_growth
from finnock.sea_trout.run.limits import key_resampler
from finnock.sea_trout.scale_lab.survey_growth import back_calculate_rivers
from finnock.sea_trout.stage_matrix.resampling.fish_bootstrap import normal_limits


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (fit_growth, ([1, 2], [300]), "as many of one"),
        (scale_lab.key_weights, ([300], [False]), "at least one an age"),
        (scale_lab.reader_agreement, ([1], [-1]), "none below 0"),
        (scale_lab.reader_agreement, ([1], [np.nan]), "no fish has both"),
        (scale_lab.back_calculate, ([300], [2], [1], (30, 135), "lee"), "must be one of"),
        (scale_lab.catch_curve, ([5, -1],), "0 or more"),
        (scale_lab.compare_growth_curves, ([1], [0]), "length above 0"),
        (settings.ConditionFilter.model_validate, ({"bounds": [2, 1]},), "lower, upper"),
        (settings.Harvest.model_validate, ({"min_length": 500, "max_length": 400},), "at least"),
        (
            settings.Resident.model_validate,
            ({"share": 0.5, "survival": [0.3], "eggs": [0, 100]},),
            "one entry each",
        ),
    ],
)
def test_faulty_arguments_are_refused(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


@pytest.mark.parametrize(
    ("radii", "warning", "first_length"),
    [([2, 2, 2], "by Dahl-Lea", 300 / 2), ([2, 4, 6], "at 200 mm", 200 + 100 / 2)],
)
def test_a_doubtful_scale_line_is_warned_of(radii, warning, first_length):
    scales = pd.DataFrame({"length": [300.0, 400, 500], "scale_radius": radii, "row": [2, 3, 4]})
    scales = scales.assign(
        id="a", river="Dee", file="s.csv", annulus=1, distance=1.0, smolt_age=2, total_age=3
    )
    notes = Notes()
    tables = back_calculate_rivers(scales, settings.BackCalculation(), notes)
    assert tables["back_calculated"]["length"].iloc[0] == approx(first_length)
    assert [warning in note.text for note in notes] == [True]


def test_three_fish_give_a_curve_without_standard_errors():
    fit = fit_growth([1, 2, 3], [200, 300, 350])
    assert fit.linf == approx(400, rel=1e-5)
    assert np.isnan(fit.se_linf)


def test_the_jackknife_keeps_a_keys_only_fish():
    resampler = key_resampler(np.array([300.0]), np.array([7.0]), 10, np.random.default_rng(1))
    assert resampler.jackknife().tolist() == [[7]]


def test_a_quantity_that_no_resample_defines_has_no_limits():
    assert np.isnan(normal_limits(1, np.full(5, np.nan), np.ones(3), np.ones(3), 0.95)).all()
