"""Work that is too large is refused at once, and memory below the limit grows with the network."""

import tracemalloc

import pandas as pd
import pytest
from generators.bullhead import random_network

from finnock.bullhead.inputs.network import why_no_population
from finnock.bullhead.inputs.reading import read_network
from finnock.bullhead.settings import Inputs
from finnock.messages import InputError, Notes
from finnock.sea_trout.effort import refuse_too_much_resampling
from finnock.sea_trout.settings import Replication


def test_replicates_are_limited_by_the_rivers_and_their_fish():
    settings = Replication(bootstrap={"replicates": 100_000})
    refuse_too_much_resampling(pd.DataFrame({"n": [400] * 50, "modelled": True}), settings)
    for sizes, most in (([40] * 500, "10,000"), ([1_000_000], "2,000")):
        with pytest.raises(InputError, match=f"may be {most} at most"):
            refuse_too_much_resampling(pd.DataFrame({"n": sizes, "modelled": True}), settings)


def chain_of(folder, size):
    below = ["", *range(size - 1)]
    patches = {"patch": range(size), "downstream": below, "length_m": 100, "passability": 0.5}
    pd.DataFrame(patches).to_csv(folder / "p.csv", index=False)
    return read_network(Inputs(patches="p.csv"), Notes(), folder)


def test_a_network_above_the_limit_is_refused(tmp_path):
    with pytest.raises(InputError, match="over 50,000 rows"):
        chain_of(tmp_path, 50_001)
    assert "at most 5,000 patches" in why_no_population(random_network(5001)[0])


def test_reading_a_network_needs_no_matrix_of_all_pairs(tmp_path):
    tracemalloc.start()
    chain_of(tmp_path, 4000)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 4000**2
