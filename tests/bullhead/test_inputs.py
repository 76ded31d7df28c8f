import pytest

from finnock.bullhead.check import check_inputs
from finnock.bullhead.settings import Inputs
from finnock.messages import InputError, Notes

PATCHES = (
    "patch,area_m2,mature_at_2,eggs_2,eggs_3,eggs_4,eggs_5,eggs_6,survival_factor\n"
    + "".join(f"{name},1000,1,200,300,400,450,500,1\n" for name in ("007", "NA", "Mill"))
)
LINKS = "upstream,downstream,pass_down,pass_up\n007,NA,1,0\nNA,mill,1,1\n"


def checked(folder, patches="", links="", **options):
    (folder / "p.csv").write_text(PATCHES + patches)
    (folder / "l.csv").write_text(LINKS + links)
    notes = Notes()
    return check_inputs(Inputs(patches="p.csv", links="l.csv", **options), notes, folder), notes


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"links": "7,NA,1,1"}, 'l.csv, row 4: upstream "7" is not in the patches'),
        ({"links": "Mill,007,1,1"}, "l.csv, rows 2-4: larvae would drift in a loop"),
        ({"links": "NA,NA,1,1"}, "l.csv, row 4: the link joins a patch to itself"),
        ({"links": "007,Mill,50,1"}, "l.csv, row 4: pass_down is 50, but must be a share"),
        ({"links": "007,Mill,,1"}, "l.csv, row 4: pass_down is empty"),
        (
            {"links": "007,Mill,1,1", "larval_drift": 0.6},
            'rows 2, 4: .* 120% of the larvae from patch "007"',
        ),
        ({"links": "007,Mill,1,1", "juvenile_dispersal": 0.6}, "juvenile_dispersal to 0.5 or less"),
        ({"patches": "mill,1,1,1,1,1,1,1,1"}, "p.csv, rows 4-5: patch .* is listed twice"),
        ({"patches": "x,-1,1,1,1,1,1,1,1"}, "p.csv, row 5: area_m2 is -1"),
        ({"patches": "x,1,89,1,1,1,1,1,1"}, "row 5: mature_at_2 is 89"),
        ({"patches": "x,1,1,1,1,1,1,1,1.7"}, "row 5: survival_factor is 1.7"),
        ({"patches": "x,1,1,many,1,1,1,1,1"}, 'row 5: eggs_2 "many" is not a number'),
    ],
)
def test_each_fault_names_its_row(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        checked(tmp_path, **change)


def test_a_row_of_units_and_numbers_that_gained_a_decimal(tmp_path):
    (tmp_path / "p.csv").write_text(PATCHES.replace("007", "1").replace("NA", "2"))
    (tmp_path / "l.csv").write_text(
        "upstream,downstream,pass_down,pass_up\n-,-,share,share\n1.0,2.0,1,1"
    )
    links = check_inputs(Inputs(patches="p.csv", links="l.csv"), Notes(), tmp_path)[1]
    assert links[["upstream", "downstream"]].to_numpy().tolist() == [["1", "2"]]


def test_braided_channels_and_unconnected_pieces_are_accepted(tmp_path):
    (patches, links, _), notes = checked(
        tmp_path, "pond,1,1,1,1,1,1,1,1", "007,NA,0.5,0.5\n007,Mill,1,1"
    )
    assert (list(patches["patch"]), len(links)) == (["007", "NA", "Mill", "pond"], 4)
    assert "separate channels" in notes.warnings[0]
    assert "2 unconnected pieces" in notes.warnings[1]


def inventory(folder, rows):
    (folder / "b.csv").write_text(
        "patch,downstream,passability,length_m,cost\nA,,0.5,10,5\n" + rows
    )
    notes = Notes()
    return check_inputs(Inputs(patches="b.csv"), notes, folder), " ".join(notes.warnings)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("B,C,0,1,1\nC,B,0,1,1", "rows 3-4: `downstream` leads round in a loop"),
        ("B,Z,0,1,1", 'row 3: downstream "Z" is not in the patches'),
        ("B,A,40,1,1", "row 3: passability is 40, .* percentage"),
        ("B,,-0.1,1,1", "row 3: passability is -0.1"),
        ("B,A,,1,1", "row 3: passability is empty"),
        ("B,A,0,1,-5", "row 3: cost is -5"),
    ],
)
def test_faults_in_a_barrier_list(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        inventory(tmp_path, rows)


def test_percentages_and_a_reach_with_many_tributaries(tmp_path):
    (_, links, _), _ = inventory(tmp_path, "".join(f"T{i},A,90%,0,\n" for i in range(30)))
    assert set(links["pass_up"]) == {0.9}
    (tmp_path / "b.csv").write_text(
        "patch,downstream,passability,length\nA,,100,1\nB,A,33,1\nC,A,1,1"
    )
    assert list(check_inputs(Inputs(patches="b.csv"), Notes(), tmp_path)[1]["pass_up"]) == [
        0.33,
        0.01,
    ]
