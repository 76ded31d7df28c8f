import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx

from finnock.grayling.check import check_inputs
from finnock.grayling.settings import GraylingSettings
from finnock.messages import InputError, Notes

CASES = Path(__file__).parents[1] / "cases" / "river"
USUAL = {"temperature": {"2021-08-15": 16, "2022-01-15": 4}}
BOTH = USUAL | {"discharge": {"2021-08-15": 60, "2022-01-15": 150}}
USGS = USUAL | {"discharge": {"2021-08-15": 3.39802, "2022-01-15": 8.49505}}
DAYS = pd.date_range("2021-07-01", "2022-07-31")
RIVER = pd.DataFrame({"date": DAYS, "temperature": 10.0, "discharge": 100.0})


def run(folder, **changes):
    config = folder / "config" / "config.yaml"
    given = yaml.safe_load(config.read_text())["grayling"] if config.exists() else {}
    notes = Notes()
    settings = GraylingSettings(**{"record": "river.csv"} | given | changes)
    return check_inputs(settings, notes, folder)[0].set_index("date"), notes


def refusal(folder, **changes):
    with pytest.raises(InputError) as error:
        run(folder, **changes)
    return str(error.value)


def advice(message):
    """The settings in a message, as pasted into the config."""
    found = re.findall(r"grayling\.(\w+): (\[.*\]|\{.*?\}+|[\w-]+(?:\.\d+)?)", message)
    return {name: yaml.safe_load(value) for name, value in reversed(found)}


def holds(record, expected):
    for name, days in expected.items():
        assert {day: record[name][day] for day in days} == approx(days, abs=1e-5)


def saved(folder, table, name="river.csv"):
    table.to_csv(folder / name, index=False)
    return folder


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("gauge_false_gap", {"discharge": {"2021-09-02": 94, "2021-09-06": 78, "2021-09-10": 62}}),
        ("hobo_export", USUAL),
        ("long_format", BOTH),
        ("preamble_no_header", {"discharge": {"2021-08-15": 60.5, "2022-01-15": 150.5}}),
        ("time_header", BOTH),
        ("usgs_cfs", USGS),
    ],
)
def test_values(case, expected):
    holds(run(CASES / case)[0], expected)


def test_gauge_evening_rise():
    flow = run(CASES / "gauge_evening_rise")[0]["discharge"]
    floods = flow[flow != 100].rename(lambda day: f"{day:%Y-%m-%d}").to_dict()
    assert floods == approx(
        {"2021-11-10": 150, "2021-11-11": 150, "2022-03-04": 130, "2022-03-05": 130}
    )


def test_a_preamble_is_reported():
    assert any("rows 1-6: set aside" in n.text for n in run(CASES / "preamble_no_header")[1])


def test_usgs_needs_no_columns_and_is_summed_up():
    record, notes = run(CASES / "usgs_cfs", columns={})
    holds(record, USGS)
    period, _, flow = (note.text for note in notes if note.level == "summary")
    assert period == "River record: 2021-07-01 to 2022-07-15, 380 days."
    assert flow.endswith("read in cfs; 0 days filled.")


def test_cfs_advice():
    message = refusal(CASES / "cfs_advice")
    units = re.findall(r"\{discharge: (.*?)\}", message)
    flows = [
        run(CASES / "cfs_advice", units={"discharge": u})[0]["discharge"].iloc[0] for u in units
    ]
    assert "grayling.units" in message
    assert flows == approx([69.376, 2.45, 2450], abs=1e-3)


def test_gap_advice_too_short():
    message = refusal(CASES / "gap_advice_too_short")
    assert "2022-03-01 to 2022-03-20" in message
    assert advice(message) == {"max_gap_days": 20}
    record, _ = run(CASES / "gap_advice_too_short", **advice(message))
    assert record["temperature_filled"].sum() == 20


def test_several_stations():
    message = refusal(CASES / "several_stations")
    assert all(word in message for word in ('"Station"', "Mill Bridge", "Top Ford"))
    holds(run(CASES / "several_stations", **advice(message))[0], BOTH)


def test_south_start():
    changes = advice(refusal(CASES / "south_start"))
    assert changes == {"hemisphere": "south"}
    assert run(CASES / "south_start", **changes)[0].index[0] == pd.Timestamp("2021-01-01")


def test_zero_in_summer():
    record, notes = run(CASES / "zero_in_summer")
    assert list(record["temperature"][["2021-08-10", "2021-08-19", "2021-08-20"]]) == [16] * 3
    assert list(record["temperature"]["2022-01-10":"2022-01-14"]) == [0] * 5
    assert "2021-08-10" in notes.warnings[0]
    kept, _ = run(CASES / "zero_in_summer", **advice(notes.warnings[0]))
    holds(kept, {"temperature": {"2021-08-10": 0}})


def test_only_a_sudden_zero_discharge_is_missing(tmp_path):
    river = RIVER.copy()
    river.loc[10, "discharge"] = 0
    river.loc[50:55, "discharge"] = [20, 2, 0, 0, 1, 30]
    flow = run(saved(tmp_path, river))[0]["discharge"]
    assert list(flow.iloc[[10, 52, 53]]) == [100, 0, 0]


def test_long_format_without_help(tmp_path):
    long = RIVER.melt("date", var_name="What", value_name="Result")
    saved(tmp_path, long.assign(Unit=long["What"].map({"discharge": "ft3/s", "temperature": "C"})))
    assert list(run(tmp_path, **advice(refusal(tmp_path)))[0].iloc[0, :2]) == approx(
        [10, 2.8316847]
    )
    changes = advice(refusal(CASES / "long_format", record="export.csv"))
    holds(run(CASES / "long_format", **changes)[0], BOTH)


@pytest.mark.parametrize(("labels", "hours"), [(("Upper", "Lower"), 2), ((1, 2), 0)])
def test_stations_under_an_unusual_header(tmp_path, labels, hours):
    other = RIVER.assign(date=DAYS + pd.Timedelta(hours=hours), temperature=6, Pkt=labels[1])
    saved(tmp_path, pd.concat([RIVER.assign(Pkt=labels[0]), other]))
    assert set(run(tmp_path, **advice(refusal(tmp_path)))[0]["temperature"]) == {10}
    assert set(run(tmp_path, where={"Pkt": labels})[0]["temperature"]) == {8}


def test_other_columns_of_a_logger_are_no_stations(tmp_path):
    noon = RIVER.assign(date=DAYS + pd.Timedelta(hours=12), volts=3.4, part="PM")
    saved(tmp_path, pd.concat([RIVER.assign(volts=3.5, part="AM"), noon]))
    assert len(run(tmp_path)[0]) == len(DAYS)


def test_two_files_for_the_same_days(tmp_path):
    saved(tmp_path, RIVER[["date", "temperature"]])
    saved(tmp_path, RIVER.assign(date=DAYS + pd.Timedelta(hours=9), temperature=6), "b.csv")
    setting = re.search("`(.*)`", refusal(tmp_path, record=["river.csv", "b.csv"]))[1]
    record, _ = run(tmp_path, record=["river.csv", {"path": "b.csv", **yaml.safe_load(setting)}])
    assert set(record["temperature"]) == {10}


@pytest.mark.parametrize(
    "channels",
    [
        {"Temp, °F (LGR S/N: 1, LBL: Air)": 70, "Temp, °F (LGR S/N: 1, LBL: Pool)": 50},
        {"Temp": 21, "Water Temp, °C (LGR S/N: 1)": 10},
        {"Air_Temp": 21, "Ch:2 - Temperature (°C)": 10},
        {"1_00020_00003": 21, "2_00010_00001": 12, "2_00010_00002": 8, "2_00010_00003": 10},
        {"2_00010_cd": "P", "2_00010": 10},
    ],
)
def test_the_waters_mean_temperature_is_found(tmp_path, channels):
    saved(tmp_path, RIVER.drop(columns="temperature").assign(**channels))
    assert set(run(tmp_path)[0]["temperature"]) == {10}


def test_two_unlabelled_channels_need_a_choice(tmp_path):
    channels = {"Temp, °C (SEN S/N: 1)": 21, "Temp, °F (SEN S/N: 2)": 50}
    saved(tmp_path, RIVER.drop(columns="temperature").assign(**channels))
    assert set(run(tmp_path, **advice(refusal(tmp_path)))[0]["temperature"]) == {10}


def test_usgs_instantaneous_values_with_ice(tmp_path):
    lines = ["# synthetic", "agency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\t2_00010"]
    lines.append("5s\t15s\t20d\t6s\t14n\t10s\t14n")
    for time in pd.date_range(DAYS[0], periods=4 * len(DAYS), freq="6h"):
        flow = {"2022-01-10": "Ice", "2022-01-11": "Eqp"}.get(f"{time:%F}", 1000)
        lines.append(f"USGS\t0999\t{time:%F %R}\tEST\t{flow}\tP\t10")
    (tmp_path / "river.csv").write_text("\n".join(lines))
    record, notes = run(tmp_path)
    assert list(record["discharge"]) == approx([28.316847] * len(DAYS))
    assert record["discharge_filled"].sum() == 2
    quiet = run(tmp_path, missing=advice(notes.warnings[0])["missing"])[1]
    assert not any("Ice" in text for text in quiet.warnings)


def test_daily_values_then_events(tmp_path):
    stream = np.random.default_rng(1)
    at = np.concatenate([np.arange(200), 200 + np.cumsum(stream.uniform(0.05, 0.9, 450))])
    minutes, flow = np.round(at * 1440), stream.uniform(50, 200, len(at))
    gauge = pd.DataFrame({"date": DAYS[0] + pd.to_timedelta(minutes, "min"), "discharge": flow})
    saved(saved(tmp_path, gauge, "gauge.csv"), RIVER[["date", "temperature"]])
    found = run(tmp_path, record=["river.csv", "gauge.csv"])[0]["discharge"].to_numpy()
    by_minute = np.interp(np.arange(len(DAYS) * 1440) + 0.5, minutes, flow).reshape(-1, 1440)
    assert found[:200] == approx(flow[:200])
    assert found[200:] == approx(by_minute.mean(axis=1)[200:])


@pytest.mark.parametrize(
    ("table", "given"),
    [
        (RIVER.assign(temperature=50), {}),
        (RIVER.assign(time="dawn"), {}),
        (RIVER.assign(date=DAYS + pd.Timedelta(days=60)), {}),
        (RIVER, {"start": "2020-07-01"}),
        (RIVER, {"end": "2021-12-01"}),
    ],
)
def test_advice_works(tmp_path, table, given):
    message = refusal(saved(tmp_path, table), **given)
    assert list(run(tmp_path, **advice(message))[0]["temperature"]) == [10] * len(DAYS)


def test_the_advised_scale_ends_the_warning(tmp_path):
    warning = run(saved(tmp_path, RIVER.assign(discharge=1.7)))[1].warnings[0]
    assert not run(tmp_path, **advice(warning))[1].warnings
