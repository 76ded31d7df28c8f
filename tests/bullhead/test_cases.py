"""The studies of tests/cases/network, against the results that their expected.md gives."""

import pytest
from support import ROOT

from finnock.bullhead.check import check_inputs
from finnock.bullhead.connectivity.indices import connectivity
from finnock.bullhead.connectivity.stretches import Stretches
from finnock.bullhead.inputs.network import Network
from finnock.bullhead.model.leslie import Model
from finnock.bullhead.settings import Rates
from finnock.config import load_study
from finnock.matrix.sparse import analyse_sparse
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


@pytest.mark.parametrize("case", ["one_passability", "outlet_row"])
def test_growth_rate_with_one_passability(case):
    model = Model.with_factors(Network.from_tables(*checked(case)[:2]), Rates())
    assert analyse_sparse(model.matrix()).growth_rate == pytest.approx(1.173070, abs=1e-6)


@pytest.mark.parametrize(
    ("case", "indices"),
    [("barrier_list", [47.2715, 34.9231]), ("no_fecundity", [44.0329, 47.2222])],
)
def test_without_eggs_there_is_connectivity_and_nothing_is_invented(case, indices):
    patches, links, said = checked(case)
    found = connectivity(Stretches.from_tables(patches, links), Notes())[0]
    assert list(found.iloc[0, :2]) == pytest.approx(indices, abs=1e-4)
    assert "population models need eggs" in said
    assert patches["eggs_2"].isna().all()
