import numpy as np
import pandas as pd
import pytest
from pytest import approx

from finnock.grayling.inputs.daily import daily_means
from finnock.grayling.inputs.record import read_record
from finnock.grayling.model.simulation import simulate
from finnock.grayling.settings import GraylingSettings
from finnock.messages import InputError, Notes

DAYS = pd.date_range("2001-06-01", "2006-12-31")
WAVE = np.cos(2 * np.pi * (DAYS.day_of_year - 210) / 365)
RECORD = pd.DataFrame({"date": DAYS, "temperature": np.round(11 + 6 * WAVE, 2), "discharge": 120.0})


def read(folder, *tables, **options):
    for index, table in enumerate(tables):
        table.to_csv(folder / f"{index}.csv", index=False)
    settings = GraylingSettings(record=[f"{i}.csv" for i in range(len(tables))], **options)
    notes = Notes()
    return read_record(settings, notes, folder)[0], notes, settings


def without(first, last, column="temperature"):
    return RECORD.assign(**{column: RECORD[column].mask(RECORD["date"].between(first, last))})


def test_separate_files_at_different_intervals_join_on_date(tmp_path):
    hours = pd.date_range(DAYS[0], periods=4 * len(DAYS), freq="6h")
    logger = pd.DataFrame({"Date": hours.strftime("%d.%m.%Y"), "Time": hours.strftime("%H:%M")})
    logger["Water temp (°F)"] = (
        np.repeat(RECORD["temperature"], 4).to_numpy() * 1.8
        + 32
        + np.tile([-2, 0, 2, 0], len(DAYS))
    )
    gauge = pd.DataFrame(
        {"year": DAYS.year, "month": DAYS.month, "day": DAYS.day, "Q [l/s]": 120_000}
    )
    record, notes, _ = read(tmp_path, logger, gauge[::-1])
    assert record["date"][0] == pd.Timestamp("2001-07-01")
    assert list(record["temperature"]) == approx(list(RECORD["temperature"][30:]))
    assert set(record["discharge"]) == {120}
    assert not notes.warnings


def test_crowded_readings_count_for_less():
    times = pd.to_datetime(
        [f"2001-01-01 {clock}" for clock in ("00:00", "11:00", "12:00", "13:00")]
    )
    assert daily_means(pd.Series([0, 24, 24, 24.0], times)).iloc[0] == approx(6 + 1 + 6)


def test_a_logged_day_with_only_its_afternoon_is_a_gap():
    hours = pd.date_range("2001-01-01", periods=24 * 9, freq="h")
    kept = hours[(hours.day != 5) | hours.hour.isin([14, 15])]
    assert list(daily_means(pd.Series(1.0, kept)).index.day) == [1, 2, 3, 4, 6, 7, 8, 9]


def test_a_short_gap_is_filled_and_reported(tmp_path):
    record, notes, _ = read(tmp_path, without("2002-05-01", "2002-05-07"))
    assert record["temperature_filled"].sum() == 7
    assert list(record["temperature"]) == approx(list(RECORD["temperature"][30:]), abs=0.02)
    assert "2002-05-01 to 2002-05-07" in notes.warnings[0]


def test_a_long_gap_is_refused_with_a_remedy_that_works(tmp_path):
    gapped = without("2002-05-01", "2002-05-08", "discharge")
    with pytest.raises(InputError, match="no discharge from 2002-05-01 to 2002-05-08") as error:
        read(tmp_path, gapped)
    assert "grayling.start: 2002-07-01 and grayling.end: 2006-12-31" in str(error.value)
    assert len(read(tmp_path, gapped, start="2002-07-01", end="2006-12-31")[0]) == 1645


def test_the_southern_hemisphere(tmp_path):
    southern = RECORD.assign(temperature=22 - RECORD["temperature"])
    with pytest.raises(InputError, match=r"grayling\.hemisphere: south"):
        read(tmp_path, southern)
    record, notes, settings = read(tmp_path, southern, hemisphere="south")
    assert settings == GraylingSettings(record="0.csv", season_start="08-01")
    assert set(simulate(record, settings, notes).reproduction["date"].dt.month) <= {9, 10}
    assert (settings.census, record["date"][0].month) == ("02-01", 1)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([RECORD.assign(discharge=120_000)], "discharge: l/s"),
        ([RECORD.assign(temperature=52)], "temperature: f"),
        ([RECORD.drop(columns="discharge")], "no discharge values"),
        ([RECORD, RECORD.assign(discharge=99)], "different discharge for the same date"),
        ([RECORD[:300]], "needs over a year"),
        ([RECORD.assign(discharge=0)], "every discharge is 0"),
        (
            [RECORD[:500].drop(columns="discharge"), RECORD[600:].drop(columns="temperature")],
            "no day has both",
        ),
        ([RECORD.drop(columns="date")], r"0\.csv.*date"),
        ([RECORD[["date"]].assign(value=1)], r"0\.csv.*temperature"),
        ([RECORD.astype({"date": str}).replace("2003-01-01", "soon")], 'row 581: date "soon"'),
    ],
)
def test_refusals(tmp_path, tables, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, *tables)


def test_a_second_table_with_other_headers_is_refused(tmp_path):
    first = RECORD.assign(agency="USGS", site="1")[["agency", "site", *RECORD]]
    second = first[["agency", "site", "date", "discharge", "temperature"]]
    text = first[:900].to_csv(index=False) + second[900:].to_csv(index=False)
    (tmp_path / "both.csv").write_text(text)
    with pytest.raises(InputError, match="row 902"):
        read_record(GraylingSettings(record="both.csv"), Notes(), tmp_path)


def test_loggers_that_take_turns_are_one_station(tmp_path):
    in_turn = RECORD.assign(logger=np.where(DAYS.year < 2004, "old", "new"))
    assert read(tmp_path, in_turn)[0].equals(read(tmp_path, RECORD)[0])


def test_a_river_far_from_the_ains_size_is_told_its_scale(tmp_path):
    assert (
        "discharge_scale: 80 would" in read(tmp_path, RECORD.assign(discharge=1.5))[1].warnings[0]
    )


def test_hubeau_litres_are_caught(field):
    file = str(next((field / "hubeau_discharge").glob("*.csv")))
    with pytest.raises(InputError, match="litres a second"):
        read_record(
            GraylingSettings(record=file, columns={"discharge": "resultat_obs_elab"}), Notes()
        )


@pytest.mark.parametrize("step", ["15min", "7h"])
def test_a_logger_with_drop_outs_keeps_its_days_apart(step):
    times = pd.date_range("2001-01-01", "2001-03-01", freq=step)
    times = times[np.random.default_rng(1).random(len(times)) > 0.1]
    means = daily_means(pd.Series(times.day.astype(float), times))
    assert list(means) == approx(list(means.index.day))
