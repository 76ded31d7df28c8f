import pytest
from hypothesis import given
from hypothesis import strategies as st

from finnock.sea_trout.scales.notations import format_reading, parse_reading
from finnock.sea_trout.scales.reading import Reading, ReadingError

NOTATIONS = st.sampled_from(["sea_trout", "steelhead", "alaska", "european", "norwegian"])


@pytest.mark.parametrize(
    ("notation", "text", "after_fresh_water"),
    [
        ("sea_trout", "2.1+3SM+", "SW SM1 SM2 SM3 SM4"),
        ("sea_trout", "3.1IM+", "IM SM1"),
        ("sea_trout", "2.0+", "SM1"),
        ("sea_trout", "2.+", "SM1"),
        ("sea_trout", "2.0+1IM+1SM+", "IM SM1 SM2"),
        ("sea_trout", "2.0+1IM1SM", "IM SM1 SM2"),
        ("sea_trout", "2.1+SM+", "SW SM1 SM2"),
        ("sea_trout", "2,1 + 2 sm +", "SW SM1 SM2 SM3"),
        ("sea_trout", "2.1.2sm.1", "SW SM1 SM2 R2 SM3"),
        ("sea_trout", "2.1.sm.sm.1", "SW SM1 SM2 R2 SM3"),
        ("sea_trout", "2.0+1SM+1IM+", "SM1 R1 SM2"),
        ("steelhead", "2.2", "SW SW SM1"),
        ("steelhead", "2:1S", "SW SM1 SM2"),
        ("steelhead", "2/1S1", "SW SM1 R1 SM2"),
        ("alaska", "3.2s", "SW SW SM1"),
        ("alaska", "3.2s1s", "SW SW SM1 SM2"),
        ("alaska", "3.2S2S", "SW SW SM1 R1 SM2"),
    ],
)
def test_notations(notation, text, after_fresh_water):
    expected = ["FW"] * int(text[0]) + after_fresh_water.split()
    assert list(parse_reading(text, notation).stages()) == expected


@pytest.mark.parametrize(
    ("notation", "texts", "reading"),
    [
        ("european", ["1.3", "13", "1,3"], Reading(1, "WWW")),
        ("european", ["0.2", "02"], Reading(0, "WW")),
        ("european", ["M2", "x.2", "x2"], Reading(None, "WW")),
        ("gilbert_rich", ["52", "5_2", "5₂", "5(2)", "5.2"], Reading(1, "WWW")),
        ("gilbert_rich", ["41"], Reading(0, "WWW")),
        ("norwegian", ["3-2-g-1", "3 – 2 – G – 1"], Reading(3, "WWSW")),
        ("sea_trout", ["2.1+open", "2.1+ Closing", "2.1 (open)"], Reading(2, "W")),
    ],
)
def test_spellings_of_one_reading(notation, texts, reading):
    assert {parse_reading(text, notation) for text in texts} == {reading}
    assert parse_reading(format_reading(reading, notation), notation) == reading


def test_a_fish_that_left_as_fry_has_its_first_year_in_fresh_water():
    assert parse_reading("0.3", "european").stages() == ("FW", "SW", "SW", "SM1")


@pytest.mark.parametrize("smolt", "xX?R")
def test_unreadable_smolt_ages(smolt):
    assert parse_reading(f"{smolt}.2s", "alaska") == Reading(None, "WW")


@pytest.mark.parametrize(
    ("notation", "text"),
    [
        *(
            ("sea_trout", t)
            for t in [
                "",
                "2",
                "2.",
                "0.0+",
                "0.0+1SM+",
                "21.0+",
                "2.1S",
                "2.1.1",
                "2.1SM2",
                "2.1+99SM+",
            ]
        ),
        ("sea_trout", "2." + "9" * 5000),
        ("steelhead", "2.1+SM+"),
        ("steelhead", "2.1 1"),
        *(("gilbert_rich", text) for text in ["13", "40", "4"]),
        ("norwegian", "2-1-2021"),
        *(("alaska", text) for text in ["3.2", "3.2ss", "3.2s1", "3.2s0s"]),
    ],
)
def test_what_is_not_a_reading(notation, text):
    with pytest.raises(ReadingError):
        parse_reading(text, notation)


@given(NOTATIONS, st.none() | st.integers(1, 9), st.text("WIS", max_size=30))
def test_formulas_round_trip(notation, smolt_age, marks):
    reading = Reading(smolt_age, marks if notation == "sea_trout" else marks.replace("I", "W"))
    assert parse_reading(format_reading(reading, notation), notation) == reading


@given(NOTATIONS, st.text() | st.text("0123.+ sSMIx").map("2.{}".format))
def test_any_text_gives_a_history_or_a_reason(notation, text):
    try:
        stages = parse_reading(text, notation).stages()
    except ReadingError as reason:
        assert str(reason).startswith(("has ", "is "))
    else:
        assert stages[0] == "FW"
        assert stages[-1].startswith("SM")
