"""Counts of grayling from the plain model with a known truth, and finnock's fit to them."""

import numpy as np
import pandas as pd
from plain.grayling import plain_census
from support import ROOT

from finnock.grayling.calibration.fitting import calibrate
from finnock.grayling.settings import Calibration
from finnock.messages import Notes

AIN = pd.read_csv(ROOT / "resources/grayling/record.csv", parse_dates=["date"])


def counts_of(truth, stream, record=AIN, error=0.2, shared=0.0):
    """Ages 1 and 2 in every year but the first. `shared` of the variance is the whole survey's."""
    daily = (record[name].tolist() for name in ("temperature", "discharge"))
    constants = {"shift": truth.get("heat_shift", 0), "limit": truth.get("crowding_limit", 1000)}
    census = pd.DataFrame(plain_census(record["date"][0].date(), *daily, **constants)).T[1:]
    noise = np.sqrt(shared) * stream.normal(size=(len(census), 1))
    noise = noise + np.sqrt(1 - shared) * stream.normal(size=(len(census), 2))
    seen = (truth.get("count_share", 1) * census[[1, 2]] * np.exp(error * noise)).round()
    seen = seen.rename(columns="age_{}".format).rename_axis("year").reset_index()
    return seen.melt("year", var_name="age_class", value_name="observed").assign(date=pd.NaT)


def fit_to(counts, names, record=AIN):
    notes = Notes()
    return calibrate(record, counts, Calibration(calibrate=list(names)), 1, notes), notes
