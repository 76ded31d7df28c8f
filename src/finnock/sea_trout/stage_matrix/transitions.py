"""A river's life cycle: counted moves between stages, and the matrices they give."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.matrix import MatrixBatch, MatrixModel
from finnock.sea_trout.growth.histories import DEAD
from finnock.sea_trout.settings import Rates

_BEFORE_SPAWNING = ("FW", "SW", "IM")
_IMPOSED_MORTALITY = {"FW": "freshwater_mortality", "SW": "sea_mortality", "IM": "sea_mortality"}


def ordered_stages(stages: Iterable[str]) -> tuple[str, ...]:
    """FW, SW, IM, SM1, R1, SM2, and so on; dead is left out."""

    def place(stage: str) -> tuple[int, int]:
        if stage in _BEFORE_SPAWNING:
            return 0, _BEFORE_SPAWNING.index(stage)
        return int(stage.lstrip("SMR")), stage.startswith("R")

    return tuple(sorted(set(stages) - {DEAD}, key=place))


@dataclass(frozen=True)
class LifeCycle:
    """Move m was made `counts[m]` times, from `origins[m]` to `targets[m]`.

    These index `stages`, and a target of len(stages) is death. `eggs` is the mean of each stage.
    """

    stages: tuple[str, ...]
    origins: np.ndarray
    targets: np.ndarray
    counts: np.ndarray
    eggs: np.ndarray

    @classmethod
    def from_table(cls, moves: pd.DataFrame) -> "LifeCycle":
        """From one river's stage, fate, count and mean_eggs (those of the stage)."""
        stages = ordered_stages(moves["stage"])
        index = {stage: i for i, stage in enumerate((*stages, DEAD))}
        eggs = dict(zip(moves["stage"].tolist(), moves["mean_eggs"].tolist(), strict=True))
        return cls(
            stages,
            np.array([index[stage] for stage in moves["stage"].tolist()]),
            np.array([index[fate] for fate in moves["fate"].tolist()]),
            moves["count"].to_numpy(),
            np.array([eggs[stage] for stage in stages], dtype=float),
        )

    @property
    def alive(self) -> np.ndarray:
        """Which moves end in a living stage."""
        return self.targets < len(self.stages)

    def stage_totals(self, counts: np.ndarray) -> np.ndarray:
        """[move, variant] summed to [stage, variant]."""
        return (self.origins == np.arange(len(self.stages))[:, None]).astype(float) @ counts

    def proportions(self, counts: np.ndarray) -> np.ndarray:
        totals = self.stage_totals(counts)
        return counts / np.where(totals > 0, totals, 1)[self.origins]

    def batch(
        self, proportions: np.ndarray, eggs: np.ndarray, rates: Rates, **varied: np.ndarray
    ) -> MatrixBatch:
        """Matrices from proportions [move, variant] and mean eggs [stage, variant].

        `varied` gives any of the `imposed_rates` a value for each variant.
        """
        imposed = imposed_rates(rates) | varied
        variants = np.broadcast_shapes(proportions.shape[1:], *map(np.shape, varied.values()))
        # Returning fish cannot show survival before spawning, since all of them survived.
        surviving = np.ones((len(self.stages), *variants))
        for stage, rate in _IMPOSED_MORTALITY.items():
            if stage in self.stages:
                surviving[self.stages.index(stage)] = 1 - imposed[rate]
        eggs = np.broadcast_to(eggs, surviving.shape).copy()
        if "IM" in self.stages:
            eggs[self.stages.index("IM")] = (
                imposed["indeterminate_spawning"] * eggs[self.stages.index("SM1")]
            )
        alive = self.alive
        survival = proportions[alive] * surviving[self.origins[alive]]
        return MatrixBatch(
            self.origins[alive], self.targets[alive], survival, imposed["egg_survival"] * eggs
        )

    def observed(self, rates: Rates, **varied: np.ndarray) -> MatrixBatch:
        """The sample as it is: a batch of one, unless rates are varied."""
        return self.batch(
            self.proportions(self.counts[:, None]), self.eggs[:, None], rates, **varied
        )

    def model(self, rates: Rates) -> MatrixModel:
        return self.observed(rates).model(0, self.stages)


def imposed_rates(rates: Rates) -> dict[str, float | np.ndarray]:
    """What the survey cannot measure."""
    return {
        "freshwater_mortality": rates.mortality.freshwater,
        "sea_mortality": rates.mortality.sea,
        "egg_survival": rates.egg_survival,
        "indeterminate_spawning": rates.indeterminate_spawning,
    }


def river_models(transitions: pd.DataFrame, rates: Rates) -> dict[str, MatrixModel]:
    return {
        river: cycle.model(rates.rates_of(river))
        for river, cycle in life_cycles(transitions).items()
    }


def count_transitions(histories: pd.DataFrame) -> pd.DataFrame:
    """river, stage, fate, count, proportion and mean_eggs, from life histories in their order."""
    years = histories.assign(fate=histories["stage"].shift(-1))[histories["stage"] != DEAD]
    moves = years.groupby(["river", "stage", "fate"]).size().rename("count").reset_index()
    stage_totals = moves.groupby(["river", "stage"])["count"].transform("sum")
    moves["proportion"] = moves["count"] / stage_totals
    eggs = years.groupby(["river", "stage"])["eggs"].mean().rename("mean_eggs")
    place = {stage: i for i, stage in enumerate((*ordered_stages(years["stage"]), DEAD))}
    return moves.join(eggs, on=["river", "stage"]).sort_values(
        ["river", "stage", "fate"],
        key=lambda column: column if column.name == "river" else column.map(place),
        ignore_index=True,
    )


def life_cycles(transitions: pd.DataFrame) -> dict[str, LifeCycle]:
    return {
        river: LifeCycle.from_table(moves)
        for river, moves in transitions.groupby("river", sort=False)
    }


def cell_table(river: str, stages: tuple[str, ...], **matrices: np.ndarray) -> pd.DataFrame:
    """Square matrices in long form: a row for each present stage and fate."""
    return pd.DataFrame(
        {
            "river": river,
            "stage": np.repeat(stages, len(stages)),
            "fate": np.tile(stages, len(stages)),
            **{name: matrix.T.ravel() for name, matrix in matrices.items()},
        }
    )


def matrix_table(transitions: pd.DataFrame, rates: Rates) -> pd.DataFrame:
    return stacked(
        [
            cell_table(river, model.stages, survival=model.survival, fertility=model.fertility)
            for river, model in river_models(transitions, rates).items()
        ],
        ["river", "stage", "fate", "survival", "fertility"],
    )


def stacked(tables: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    """The rivers' tables as one, which has its columns even when no river is modelled."""
    if not tables:
        return pd.DataFrame(columns=columns)
    return pd.concat(tables, ignore_index=True)[columns]
