"""Records in several shapes, gaps filled from the air, and remedies followed to the letter."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from in_process import run_study
from pytest import approx

from finnock.grayling.check import check_inputs
from finnock.grayling.settings import GraylingSettings
from finnock.messages import InputError, Notes

CASE = Path(__file__).parents[1] / "cases" / "river" / "summer_gap_with_air"
GAPPED = pd.read_csv(CASE / "record.csv")
LOST = GAPPED["water_temp"].isna()
DAYS = pd.date_range("2021-07-01", "2022-07-31")
RIVER = pd.DataFrame({"date": DAYS, "temperature": 10.0, "discharge": 100.0})


def read(folder, tables, **settings):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    notes = Notes()
    settings = GraylingSettings(**{"record": "r*.csv"} | settings)
    record, observed, _ = check_inputs(settings, notes, folder)
    return record, observed, notes


def refusal(folder, tables, **settings):
    with pytest.raises(InputError) as error:
        read(folder, tables, **settings)
    return str(error.value)


def doubts(notes):
    return " ".join(note.text for note in notes if note.doubts_answer)


def test_summer_gap_with_air(tmp_path):
    assert 'grayling.fill_from: "air_temp".' in refusal(tmp_path, {"r": GAPPED})
    record, _, notes = read(tmp_path, {}, fill_from="air_temp")
    filled = record["temperature"][record["temperature_from_air"]]
    assert [len(filled), filled.mean(), filled.max()] == approx([154, 17.0, 22.2], abs=0.05)
    assert record["temperature_filled"].equals(record["temperature_from_air"])
    assert list(record["temperature"][~LOST]) == list(GAPPED["water_temp"][~LOST])
    assert len(notes.warnings) == 1
    assert not doubts(notes)

    record, _, notes = read(tmp_path, {}, max_gap_days=154)
    line = record["temperature"][record["temperature_filled"]]
    assert [line.mean(), line.max()] == approx([14.3, 14.9], abs=0.05)
    assert "A line of 154 days" in doubts(notes)


def test_the_error_given_is_that_of_a_known_noise(tmp_path):
    recent_air = GAPPED["air_temp"].rolling(5, min_periods=1).mean()
    noise = np.random.default_rng(1).normal(0, 0.7, len(GAPPED))
    river = GAPPED.assign(water_temp=(8 + 0.5 * recent_air + noise).mask(LOST))
    notes = read(tmp_path, {"r": river}, fill_from="air_temp")[2]
    assert "Its error is 0.7 °C" in notes.warnings[0]


def test_air_in_fahrenheit_in_a_file_of_its_own(tmp_path):
    weather = GAPPED[["date"]].assign(Ta=GAPPED["air_temp"] * 1.8 + 32, rain=2)
    tables = {"r": GAPPED.drop(columns="air_temp"), "r_air": weather}
    assert "units: {air_temperature: f}" in refusal(tmp_path, tables, fill_from="Ta")
    record, _, notes = read(tmp_path, {}, fill_from="Ta", units={"air_temperature": "f"})
    assert record["temperature"][LOST].max() == approx(22.2, abs=0.05)
    assert len(notes.warnings) == 1


def test_air_that_would_not_close_the_gap_is_not_offered(tmp_path):
    river = GAPPED.assign(air_temp=GAPPED["air_temp"].mask(LOST))
    assert "fill_from" not in refusal(tmp_path, {"r": river})


@pytest.mark.parametrize(
    ("air", "header", "message"),
    [(1, "Luft", "Correct grayling.fill_from"), (np.nan, "air_temp", "share 0 days")],
)
def test_unusable_air_is_refused(tmp_path, air, header, message):
    assert message in refusal(tmp_path, {"r": GAPPED.assign(air_temp=air)}, fill_from=header)


@pytest.mark.parametrize(
    ("air", "message"),
    [
        (np.random.default_rng(1).normal(10, 5, len(GAPPED)), "says little of the water"),
        (GAPPED["air_temp"] + 10 * LOST, "filled days are a guess"),
    ],
)
def test_a_poor_fill_is_doubted(tmp_path, air, message):
    notes = read(tmp_path, {"r": GAPPED.assign(air_temp=air)}, fill_from="air_temp")[2]
    assert message in doubts(notes)


def test_air_with_nothing_to_fill_is_pointed_out(tmp_path):
    notes = read(tmp_path, {"r": RIVER.assign(air=DAYS.month)}, fill_from="air")[2]
    assert "fill_from does nothing" in notes.warnings[0]


def test_the_mentue_with_each_summer_hidden(field, tmp_path):
    names = ["year", "month", "day", "air", "temperature", "discharge"]
    files = sorted((field / "mentue_river").glob("*.txt"))
    parts = [pd.read_csv(file, sep=r"\s+", names=names, na_values=-999) for file in files]
    river = pd.concat(parts, ignore_index=True)
    river.index = pd.to_datetime(river[names[:3]])
    filled = []
    for year in range(2003, 2013):
        hidden = (river["year"] == year) & river["month"].between(5, 9)
        tables = {"r": river.assign(temperature=river["temperature"].mask(hidden))}
        record = read(tmp_path, tables, fill_from="air", discharge_scale=80)[0]
        filled.append(record.set_index("date")["temperature"][river.index[hidden]])
    filled = pd.concat(filled)
    measured = river["temperature"][filled.index]
    assert np.sqrt(((filled - measured) ** 2).mean()) == approx(0.97, abs=0.01)
    assert [(filled > 19).sum(), (measured > 19).sum()] == [108, 131]


def test_a_pattern_joins_files_that_each_lack_a_series_without_a_warning(tmp_path):
    gauge = pd.DataFrame({"Jahr": DAYS.year, "Monat": DAYS.month, "day": DAYS.day, "Q": 100})
    logger = RIVER[["date", "temperature"]].assign(volts=3.5)
    tables = {"r1": logger[:200], "r2": logger[200:], "r3": gauge.assign(stage=1.2)}
    record, _, notes = read(tmp_path, tables)
    assert record[list(RIVER)].to_numpy().tolist() == RIVER.to_numpy().tolist()
    assert not notes.warnings
    assert not [note for note in notes if note.level == "assumption"]


def test_a_series_under_another_header_in_a_later_file_is_named(tmp_path):
    later = RIVER[380:].rename(columns={"temperature": "WT"})
    (warning,) = read(tmp_path, {"r1": RIVER[:380], "r2": later})[2].warnings
    assert '{temperature: "WT"}' in warning
    assert len(read(tmp_path, {}, columns={"temperature": "WT"})[0]) == len(DAYS)
    assert "beside this file's path, write columns: {temperature: []}" in warning
    record = ["r1.csv", {"path": "r2.csv", "columns": {"temperature": []}}]
    assert not read(tmp_path, {}, record=record)[2].warnings


def test_a_second_discharge_is_doubted(tmp_path):
    notes = read(tmp_path, {"r": RIVER.assign(bypass_flow=20, max_flow=130)})[2]
    assert '"bypass_flow"' in doubts(notes)
    assert "max_flow" not in doubts(notes)


@pytest.mark.parametrize("in_parts", [False, True])
def test_a_row_without_a_date_can_be_left_out(tmp_path, in_parts):
    river = RIVER
    if in_parts:
        river = RIVER.drop(columns="date").assign(year=DAYS.year, month=DAYS.month, day=DAYS.day)
    undated = pd.DataFrame({"temperature": [30], "discharge": [5]})
    tables = {"r": pd.concat([river[:9], undated, river[9:]])}
    where_not = yaml.safe_load(re.search(r"where_not: (\{.*?\})", refusal(tmp_path, tables))[1])
    assert list(read(tmp_path, {}, where_not=where_not)[0]["temperature"]) == [10] * len(DAYS)


@pytest.mark.parametrize(
    "second_row",
    [{"age": "old"}, {"count": -1}, {"year": None}, {"species": "trout"}],
)
def test_every_remedy_for_the_counts_works(tmp_path, second_row):
    row = {"year": 2021, "age": "1+", "count": 40, "species": "grayling"}
    tables = {"r": RIVER, "counts": pd.DataFrame([row, row | second_row, row | {"count": 7}])}
    message = refusal(tmp_path, tables, observed="counts.csv")
    remedies = re.findall(r"grayling\.observed\.(\w+: \{.*?\}+)", message)
    assert remedies
    for remedy in remedies:
        observed = read(tmp_path, {}, observed={"path": "counts.csv", **yaml.safe_load(remedy)})[1]
        assert list(observed["observed"].iloc[[0, -1]]) == [40, 7]


def test_the_page_names_the_species_and_gives_the_error(tmp_path):
    shutil.copytree(CASE, tmp_path, dirs_exist_ok=True)
    settings = {"record": "record.csv", "fill_from": "air_temp", "species": "Arctic grayling"}
    settings |= {"risk": {"years": 5, "replicates": 20}, "flow_map": {"warming": [0]}}
    (tmp_path / "config/config.yaml").write_text(yaml.safe_dump({"grayling": settings}))
    run_study(tmp_path)
    page = (tmp_path / "results/grayling/grayling.html").read_text()
    assert "affect the Arctic grayling?" in page
    assert "those of European grayling" in page
    assert re.search(r"on 154 days follows the air.*?misses it by \d\.\d °C", page)
    assert "Not yet a finding" not in page
    assert "Arctic grayling" in (tmp_path / "results/index.html").read_text()
