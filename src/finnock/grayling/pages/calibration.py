"""What the counts say of the model's constants, and how well the fit predicts."""

from collections.abc import Mapping

import pandas as pd

from finnock.grayling.calibration.fitting import NOT_IDENTIFIED
from finnock.messages import some
from finnock.report.blocks import Blocks, paragraph
from finnock.report.tables import table
from finnock.report.wording import code, phrase, strong

_MEANINGS = {
    "heat_shift": "°C more heat borne than on the Ain",
    "count_share": "Share of the fish that counts see",
    "crowding_limit": "Juveniles above which low flow kills",
}
_COLUMNS = [
    ("meaning", "Constant"),
    ("estimate", "Used", "auto"),
    ("low", "Low", "auto"),
    ("high", "High", "auto"),
    ("default", "Unfitted", "g"),
    ("status", "Status"),
]


def fit_blocks(tables: Mapping[str, pd.DataFrame]) -> Blocks:
    fit = tables["calibration"]
    if fit.empty:
        return [
            paragraph(
                phrase("The model is not fitted to them. To fit it, set ", code("calibrate"), ".")
            )
        ]
    misses = tables["calibration_check"].set_index("model")["typical_factor"]
    unidentified = fit["parameter"][fit["status"] == NOT_IDENTIFIED]
    verdict = "better" if misses["fitted"] < misses.drop("fitted").min() else "no better"
    details = [
        "In years left out of it, it typically misses a count by a factor of "
        f"{misses['fitted']:.2f}, and the unfitted model by {misses['unfitted']:.2f}."
    ]
    if "share alone" in misses:
        details.append(f"Fitting the share alone gives {misses['share alone']:.2f}.")
    if len(unidentified):
        details.append(f"The counts cannot identify {some(unidentified)}, so the default is kept.")
    answer = paragraph(strong(f"The fit predicts unseen years {verdict}."), *details)
    caption = "With 95% limits, which assume that the rest of the model is right."
    named = fit.assign(meaning=fit["parameter"].map(_MEANINGS))
    return [answer, table(named, _COLUMNS, "Fitted constants", caption)]
