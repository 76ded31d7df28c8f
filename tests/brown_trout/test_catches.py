import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import reference

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.inputs.labels import pass_number
from finnock.brown_trout.removal import carle_strub, estimate_densities
from finnock.brown_trout.settings import Inputs
from finnock.messages import InputError, Notes

LONG = "reach,date,age_class,pass,count,area_m2\n"
WIDE = "Site,Date,Age,Pass 1,Pass 2,Pass 3,Area (m²)\n"
TWO_YEARS = WIDE + "".join(f"{r},{year}-09-20,0+,9,3,,200\n" for r in "AB" for year in (2020, 2021))


def checked(folder, catches, **options):
    texts = {"catches": catches} | {k: options.pop(k) for k in ("habitat", "flow") if k in options}
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    notes = Notes()
    inputs = check_inputs(
        Inputs(**{name: f"{name}.csv" for name in texts}, **options), notes, folder
    )
    return inputs, " ".join(notes.warnings)


def passes(inputs):
    return list(
        estimate_densities(inputs.catches)[["age_class", "catches"]].itertuples(
            index=False, name=None
        )
    )


@pytest.mark.parametrize(
    "peer", list(reference("peers/carle_strub").itertuples()), ids=lambda p: p.catches
)
def test_r_fsa_removal(peer):
    found = carle_strub([int(count) for count in peer.catches.split()])
    assert found.estimate == peer.estimate
    assert (found.se, found.capture_probability) == approx(
        (peer.se, peer.capture_probability), rel=1e-6, nan_ok=True
    )


def test_statuses_and_limits(tmp_path):
    rows = ["100,75,240", "20,8,", "0,0,0", "7,,", "10,9,"]
    text = WIDE + "".join(f"A,202{i}-09-20,0+,{row},200\n" for i, row in enumerate(rows))
    table = estimate_densities(checked(tmp_path, text)[0].catches)
    assert list(table["status"]) == ["no_decline", "ok", "no_fish", "one_pass", "imprecise"]
    assert list(table["density"][:4]) == approx([np.nan, 15.5, 0, np.nan], nan_ok=True)
    assert list(table["density_low"]) == [207.5, 14, 0, 3.5, 9.5]


def test_long_and_wide_forms_agree(tmp_path):
    long = LONG + "A,2020-09-20,0,1,9,200\nA,2020-09-20,0,2,3,200\nA,2020-09-20,2+,1,3,200\n"
    long += "a,2020-09-20,3+,1,1,200\nA,2020-09-20,2+,2,1,200\n"
    wide = WIDE + "A,20.9.2020,YOY,9,3,,200\nA,20.9.2020,2+,4,1,,200\n"
    assert (
        passes(checked(tmp_path, long)[0])
        == passes(checked(tmp_path, wide)[0])
        == [("0+", "9 3"), ("adult", "4 1")]
    )


def test_absent_rows_are_read_as_said(tmp_path):
    text = LONG + "A,2020-09-20,0+,1,9,200\nA,2020-09-20,0+,3,1,200\nA,2020-09-20,1+,1,4,200\n"
    text += "A,2021-09-20,0+,1,5,200\nA,2021-09-20,0+,2,2,200\n"
    inputs, warnings = checked(tmp_path, text)
    assert passes(inputs) == [("0+", "9 0 1"), ("1+", "4 0 0"), ("0+", "5 2"), ("1+", "0 0")]
    assert "3 rows absent from a pass that was fished: read as zero" in warnings
    assert "absent_classes: not_recorded" in warnings
    assert len(passes(checked(tmp_path, text, absent_classes="not_recorded")[0])) == 3


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A,2020-09-20,0+,1,1,,200", "rows 2, 6: the same reach"),
        ("A,2020-09-20,1+,1,1,,300", "different areas"),
        ("A,2022-09-20,smolt,1,1,,200", 'row 6: age class "smolt"'),
        ("A,2022-09-20,0+,1.5,1,,200", "row 6: a count must be a whole"),
        ("A,2022-09-20,0+,5,,1,200", "row 6: a pass is empty"),
        ("A,2022-09-20,0+,5,1,,0", "row 6: the area must be above 0"),
        ("A,2022-09-20,1+,5,1,,9\nA,2022-09-20,older,5,1,,9", "`older` beside"),
    ],
)
def test_faults_name_their_rows(tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        checked(tmp_path, TWO_YEARS + row)


def test_covariates_may_be_yes_or_no_and_text_is_left_out(tmp_path):
    habitat = "reach,River,Shelter (%),bypassed\nB,Usk,2,no\na,Wye,4,yes\nC,Wye,9,no\n"
    inputs, warnings = checked(tmp_path, TWO_YEARS, habitat=habitat)
    assert inputs.habitat.to_dict("list") == {
        "reach": ["A", "B"],
        "shelter": [4, 2],
        "bypassed": [1, 0],
    }
    assert "river is not used" in warnings
    with pytest.raises(InputError, match='no row for reach "B"'):
        checked(tmp_path, TWO_YEARS, habitat="reach,shelter\nA,1\n")


def test_v10_over_the_new_year_in_the_southern_hemisphere(tmp_path):
    days = pd.date_range("2020-11-01", "2021-03-31")
    flow = pd.DataFrame({"reach": "A", "date": days, "velocity": 5.0}).set_index("date")
    flow.loc["2020-12-01":"2021-01-10", "velocity"] = np.linspace(0, 1, 41)
    flow["velocity"] /= 2
    inputs, warnings = checked(
        tmp_path, TWO_YEARS, flow=flow.to_csv(), emergence=["12-01", "01-10"]
    )
    assert inputs.velocities.to_numpy().tolist() == [["A", 2020, approx(0.45)]]
    assert "B 2020" in warnings
    with pytest.raises(InputError, match="velocity: cm/s"):
        checked(tmp_path, TWO_YEARS, flow=(100 * flow[["velocity"]]).assign(reach="A").to_csv())


def test_passes_as_crews_write_them():
    labels = [
        "2",
        "2.0",
        "Pass 2",
        "run2",
        "2nd",
        "2nd pass",
        "Second",
        "P2",
        "#2",
        "II",
        "Run no. 2",
    ]
    assert {pass_number(label) for label in labels} == {2}
    assert {pass_number(label) for label in ("total", "1+2", "1.5", "-2")} == {0}


def test_unmeasured_fish_are_shared_out_and_a_blank_row_is_an_empty_pass(tmp_path):
    lengths = [(1, 50)] * 3 + [(1, 120)] + [(1, "")] * 4 + [(2, 55), (3, "")]
    text = "reach,date,pass,length\n" + "".join(f"A,2020-09-20,{p},{mm}\n" for p, mm in lengths)
    inputs, warnings = checked(tmp_path, text, length_classes=80)
    assert passes(inputs) == [("0+", "6 1 0"), ("older", "2 0 0")]
    assert estimate_densities(inputs.catches)["density"].isna().all()
    assert "needs areas" in warnings
    assert "row 11: there is no length or age" in warnings


def test_tallies_with_an_unknown_count_header_are_not_taken_for_single_fish(tmp_path):
    with pytest.raises(InputError, match="no column for `count`"):
        checked(tmp_path, "reach,date,age,pass,Fische\nA,2020-09-20,0+,1,9\nA,2020-09-20,0+,2,3\n")


def test_only_a_choice_of_species_leaves_zeros(tmp_path):
    text = "reach,date,species,gear,run1,run2,run3,area\nA,2020-09-20,trout,bank,9,3,,100\n"
    text += "A,2020-09-20,eel,bank,1,1,1,100\nB,2020-09-20,eel,boat,1,1,1,100\n"
    inputs, _ = checked(tmp_path, text, where={"species": "trout", "gear": "bank"})
    assert passes(inputs) == [("all", "9 3 0")]


def test_a_survey_split_over_two_days_is_warned_of(tmp_path):
    _, warnings = checked(tmp_path, TWO_YEARS + "A,2020-09-21,0+,0,21,,200")
    assert "row 6: the reach was also fished within 3 days" in warnings


ONE_FISH = "reach,date,pass,length,area_m2\n"
EIGHT_YEARS = "".join(f"A,{year}-09-20,0+,9,3,1,200\n" for year in range(2010, 2018))


@pytest.mark.parametrize(
    ("catches", "options", "warning"),
    [
        (
            WIDE + EIGHT_YEARS + "A,2019-09-20,0+,900,3,1,200\n",
            {},
            "catches.csv, row 10: a catch of 900 is far above the next largest, 9.",
        ),
        (
            ONE_FISH + "A,2020-09-20,1,6.5,200\nA,2020-09-20,2,12,200\n",
            {"length_classes": [80]},
            "catches.csv: the lengths are too small for mm",
        ),
        (TWO_YEARS, {"length_classes": [80]}, "length_classes is not used"),
        (TWO_YEARS + "A,2022-03-20,0+,9,3,,200\n", {}, "1 survey fell during emergence"),
    ],
    ids=["outlier", "centimetres", "idle breaks", "emergence"],
)
def test_doubtful_catches_are_warned_of(tmp_path, catches, options, warning):
    assert warning in checked(tmp_path, catches, **options)[1]


@pytest.mark.parametrize(
    ("catches", "options", "message"),
    [
        (LONG + "A,2020-09-20,0+,1,,200\n", {}, "no row has a count"),
        (
            "species," + LONG + "trout,A,2020-09-20,0+,1,9,200\neel,A,2020-09-20,0+,2,3,200\n",
            {},
            "several species",
        ),
        (TWO_YEARS, {"flow": "reach,date,velocity\nA,2021-03-05,0.3\n"}, "half of the days"),
        (TWO_YEARS, {"habitat": "reach,x\nA,1\nB,2\n", "covariates": ["y"]}, "no column y"),
    ],
    ids=["no counts", "species", "little flow", "unknown covariate"],
)
def test_unusable_tables_are_refused(tmp_path, catches, options, message):
    with pytest.raises(InputError, match=message):
        checked(tmp_path, catches, **options)


def test_a_stand_in_area_is_used_and_labelled(tmp_path):
    inputs, _ = checked(tmp_path, WIDE + "A,2020-09-20,0+,9,3,,\n", stand_in_area=150)
    assert set(inputs.catches["area_m2"]) == {150}
    assert inputs.origin == "stand-in area"


def test_a_length_beside_a_width_is_the_reachs(tmp_path):
    sheet = "reach,date,age_class,pass_1,pass_2,length,width\nA,2020-09-20,0+,9,3,50,4\n"
    inputs, warnings = checked(tmp_path, sheet)
    assert set(inputs.catches["area_m2"]) == {200}
    assert "is the reach's, in m" in warnings
