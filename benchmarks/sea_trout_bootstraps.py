"""The report's 44,000 transition replicates beside a pandas loop, and the bootstraps of fish."""

import os
import time

# One core, also for the matrix products. This must come before NumPy is imported.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from measuring import ROOT, seconds, show
from plain.sea_trout import pandas_replicate

from finnock.messages import Notes
from finnock.sea_trout.growth.histories import fit_rivers, growth_fits, rebuild_histories
from finnock.sea_trout.run.analysis import analyse_runs
from finnock.sea_trout.stage_matrix.resampling.fish_bootstrap import bootstrap_fish
from finnock.sea_trout.stage_matrix.resampling.transition_bootstrap import bootstrap_transitions
from finnock.sea_trout.stage_matrix.transitions import count_transitions
from finnock.sea_trout.survey.cleaning.steps import clean_survey
from finnock.sea_trout.survey.reading import read_survey
from finnock.study.config import load_study

LOOPED_REPLICATES = 10


def pandas_loop(transitions: pd.DataFrame) -> None:
    stream = np.random.default_rng(1)
    for _, moves in transitions.groupby("river"):
        rows = moves.loc[moves.index.repeat(moves["count"])].reset_index(drop=True)
        for size in [len(rows), 200] * LOOPED_REPLICATES:
            pandas_replicate(rows, size, stream)


def main() -> None:
    settings, notes = load_study(ROOT).sea_trout, Notes()
    fish = clean_survey(read_survey(settings, notes, ROOT), settings, 1, notes).fish
    fish = fish.groupby("river").filter(lambda river: len(river) >= settings.min_fish)
    transitions = count_transitions(
        rebuild_histories(fish, growth_fits(fit_rivers(fish, notes)), settings)
    )
    batched = seconds(lambda: bootstrap_transitions(transitions, settings, 1))
    looped = (
        seconds(lambda: pandas_loop(transitions), 1)
        * settings.bootstrap.replicates
        / LOOPED_REPLICATES
    )
    show("sea trout: 44,000 transition replicates", batched, "s", most=0.5)
    show("sea trout: a pandas loop, scaled up from 440 replicates", looped, "s")
    show("sea trout: the loop over finnock", looped / batched, "times", least=100)
    whole_fish = seconds(
        lambda: bootstrap_fish({"fish": fish, "transitions": transitions}, settings, 1)
    )
    show("sea trout: 1,000 fish replicates of 22 rivers, one core", whole_fish, "s", most=10)
    rivers = fish["river"].unique().tolist()
    runs = seconds(lambda: analyse_runs(fish, rivers, settings, 1, notes), clock=time.process_time)
    show("sea trout: all from the run, 1,000 resamples of 22 rivers", runs, "CPU s", most=4)


if __name__ == "__main__":
    main()
