"""The studies of tests/cases/network, against the results that their expected.md gives."""

import pytest
from support import ROOT

from finnock.bullhead.check import check_inputs
from finnock.config import load_study
from finnock.messages import Notes

CASES = ROOT / "tests/cases/network"


def checked(case):
    notes = Notes()
    patches, links, _ = check_inputs(load_study(CASES / case).bullhead, notes, CASES / case)
    return patches, links, " ".join(note.text for note in notes)


def test_density_per_m2():
    patches, _, said = checked("density_per_m2")
    assert list(patches["observed_density"]) == [40, 25, 120, 80]
    assert "(from the header)" in said.split("Density (fish/m2)")[1].splitlines()[0]


@pytest.mark.parametrize("case", ["one_passability", "outlet_row"])
def test_one_passability_is_the_way_up(case):
    _, links, said = checked(case)
    assert links[["upstream", "downstream", "pass_down", "pass_up"]].to_numpy().tolist() == [
        ["Head", "Middle", 1, 0.5],
        ["Fork", "Middle", 1, 1],
        ["Middle", "Mouth", 1, 0.25],
    ]
    assert "the chance of getting up" in said
