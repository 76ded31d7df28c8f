"""Eigen analysis of each river, with elasticities grouped by life strategy."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.matrix import Analysis, MatrixModel, analyse
from finnock.messages import Notes
from finnock.sea_trout.growth.histories import GROUPS
from finnock.sea_trout.settings import Rates
from finnock.sea_trout.stage_matrix.transitions import LifeCycle, cell_table, life_cycles, stacked

STATISTICS = ("lambda", "r0", "generation_time", "damping_ratio")
_EIGEN = ["river", "n", *STATISTICS, *(f"e_{group}" for group in GROUPS), "e_min_life_history"]
_STAGES = ["river", "stage", "count", "mean_eggs", "survival", "stable_stage"]


@dataclass(frozen=True)
class Demography:
    eigen: pd.DataFrame
    stages: pd.DataFrame
    perturbations: pd.DataFrame


def group_of(stage: str, fate: str) -> str:
    """The life strategy of a matrix cell. A fate of FW from a later stage is fertility."""
    if {stage, fate} & {"SW", "IM"}:
        return "sea_winter"
    named = {("FW", "FW"): "freshwater", ("FW", "SM1"): "whitling", ("SM1", "FW"): "first_spawn"}
    return named.get((stage, fate), "repeat_spawn")


def grouped(stages: tuple[str, ...], cells: np.ndarray) -> dict[str, float]:
    """Sum a matrix over the cells of each life strategy."""
    groups = np.array([[group_of(stage, fate) for stage in stages] for fate in stages])
    return {group: float(cells[groups == group].sum()) for group in GROUPS}


def analyse_rivers(transitions: pd.DataFrame, rates: Rates, notes: Notes) -> Demography:
    summaries = []
    stages = []
    cells = []
    for river, cycle in life_cycles(transitions).items():
        model = cycle.model(rates.rates_of(river))
        result = analyse(model)
        for quantity, reason in result.undefined.items():
            notes.warn(f"{river}: {quantity.replace('_', ' ')} is undefined: {reason}.", river)
        summaries.append(_summary(river, cycle, result))
        stages.append(_stages(river, cycle, model, result))
        cells.append(
            cell_table(
                river,
                model.stages,
                fundamental=result.fundamental,
                sensitivity=result.sensitivity,
                elasticity=result.elasticity,
            )
        )
    return Demography(
        pd.DataFrame(summaries, columns=[*_EIGEN, "e_alternative", "peak_stage"]),
        stacked(stages, [*_STAGES, "stable_stage_with_dead", "reproductive_value"]),
        stacked(cells, ["river", "stage", "fate", "fundamental", "sensitivity", "elasticity"]),
    )


def _summary(river: str, cycle: LifeCycle, result: Analysis) -> dict[str, object]:
    groups = grouped(cycle.stages, result.elasticity)
    shortest = groups["freshwater"] + groups["whitling"] + groups["first_spawn"]
    values = result.reproductive_values
    return {
        "river": river,
        "n": int(cycle.counts[~cycle.alive].sum()),
        "lambda": result.growth_rate,
        "r0": result.r0,
        "generation_time": result.generation_time,
        "damping_ratio": result.damping_ratio,
        **{f"e_{group}": value for group, value in groups.items()},
        "e_min_life_history": shortest,
        "e_alternative": groups["sea_winter"] + groups["repeat_spawn"],
        "peak_stage": "" if np.isnan(values).any() else cycle.stages[int(values.argmax())],
    }


def _stages(river: str, cycle: LifeCycle, model: MatrixModel, result: Analysis) -> pd.DataFrame:
    survival = model.survival.sum(axis=0)
    # The source report counts last year's dead as a stage.
    dead = (1 - survival) @ result.stable_stages / result.growth_rate
    return pd.DataFrame(
        {
            "river": river,
            "stage": cycle.stages,
            "count": cycle.stage_totals(cycle.counts).astype(int),
            "mean_eggs": cycle.eggs,
            "survival": survival,
            "stable_stage": result.stable_stages,
            "stable_stage_with_dead": result.stable_stages / (1 + dead),
            "reproductive_value": result.reproductive_values,
        }
    )
