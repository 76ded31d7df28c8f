"""Other people's files, untouched, against pandas told exactly how to read each."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress, zscore

from finnock.sea_trout.settings import Thaw
from finnock.sea_trout.survey.cleaning.thaw_calibration import fit_thaw
from finnock.study.settings import ReadOptions
from finnock.tables import Column, Schema, read_table

MENTUE = ["year", "month", "day", "air", "temperature", "discharge"]
FOLDERS = {
    "hubeau_discharge": ("resultat_obs_elab", "date_obs_elab", "ISO8601", {"sep": ";"}),
    "karluk_steelhead": ("spawn", None, None, {}),
    "kerguelen_trout": ("DL1", "Date", "%d/%m/%Y", {"sep": "\t"}),
    "length_at_age": ("age", None, None, {}),
    "mentue_river": (
        "temperature",
        None,
        None,
        {"sep": r"\s+", "names": MENTUE, "na_values": -999},
    ),
    "smelt_fresh_frozen": ("flfl", "date", "ISO8601", {}),
    "teno_salmon": ("wt.kg", "date.fix", "%m/%d/%Y", {"encoding": "latin-1"}),
}


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_file_is_read(field, folder):
    number, date, date_format, how = FOLDERS[folder]
    schema = Schema("table", (Column("value", required=True), Column("when", "date")))
    columns = {"value": number} | ({"when": date} if date else {})
    paths = [path for path in (field / folder).iterdir() if path.suffix != ".md"]
    assert paths
    for path in paths:
        table = read_table(
            path, schema, ReadOptions(columns=columns, header=how.get("names", True))
        )
        expected = pd.read_csv(path, **how)
        assert table.faults.empty
        np.testing.assert_array_equal(table.frame["value"], expected[number])
        if date:
            np.testing.assert_array_equal(
                table.frame["when"], pd.to_datetime(expected[date], format=date_format)
            )


@pytest.mark.parametrize("kind", ["fl", "sl", "tl"])
def test_smelt_thaw_calibration_matches_a_direct_regression(field, kind):
    path = field / "smelt_fresh_frozen/lfs_length_data.csv"
    fresh, frozen = f"{kind}fl", f"{kind}frz"
    frame = read_table(path, Schema("smelt", (Column(fresh), Column(frozen)))).frame
    fit = fit_thaw(frame[fresh], frame[frozen], (0, 1), Thaw())
    pairs = pd.read_csv(path).dropna(subset=[fresh, frozen])
    pairs = pairs[np.abs(zscore(pairs[fresh] / pairs[frozen], ddof=1)) <= 2]
    direct = linregress(pairs[frozen], pairs[fresh])
    assert (fit.intercept, fit.slope, fit.r_squared) == pytest.approx(
        (direct.intercept, direct.slope, direct.rvalue**2)
    )
