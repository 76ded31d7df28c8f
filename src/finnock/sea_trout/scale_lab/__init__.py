"""What a lab does between reading scales and modelling them."""

from finnock.sea_trout.scale_lab.age_key import age_composition, key_weights
from finnock.sea_trout.scale_lab.agreement import Agreement, age_bias, reader_agreement
from finnock.sea_trout.scale_lab.back_calculation import back_calculate, fit_scale_line
from finnock.sea_trout.scale_lab.catch_curve import CatchCurve, catch_curve
from finnock.sea_trout.scale_lab.growth_curves import compare_growth_curves

__all__ = [
    "Agreement",
    "CatchCurve",
    "age_bias",
    "age_composition",
    "back_calculate",
    "catch_curve",
    "compare_growth_curves",
    "fit_scale_line",
    "key_weights",
    "reader_agreement",
]
