"""The checked tables as the arrays that the model works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from finnock.brown_trout.inputs.seasons import (
    cohort_spans,
    emergence_months,
    trout_time,
    year_offset,
)
from finnock.brown_trout.inputs.surveys import for_the_model
from finnock.brown_trout.model.life_cycle import stages_of
from finnock.brown_trout.settings import ADULT, OLDER, YEARLING, YOUNG, Model


@dataclass(frozen=True)
class Design:
    """`cells` has each reach's years, first survey to last, in order: reach (its position), cohort,
    months, velocity and first. A cell's state is that at its first survey, or at the usual date.

    `catches` gains each row's `cell`, `months` and `visit`. `covariates` are `habitat`,
    standardised. `full` is false for the basic model.
    """

    reaches: list[str]
    cells: pd.DataFrame
    catches: pd.DataFrame
    covariates: pd.DataFrame
    covariate_scales: pd.Series
    habitat: pd.DataFrame
    velocities: pd.DataFrame
    emergence_months: float
    usual_months: float
    year_offset: int
    pooled: bool
    has_flow: bool
    full: bool

    @property
    def stages(self) -> tuple[str, ...]:
        return stages_of(self.pooled)

    @property
    def classes(self) -> tuple[str, ...]:
        return (YOUNG, OLDER) if self.pooled else (YOUNG, YEARLING, ADULT)

    @cached_property
    def visits(self) -> pd.DataFrame:
        """Each survey's cell, months and area_m2, in the order of the catches' `visit`."""
        return self.catches.groupby("visit")[["cell", "months", "area_m2"]].first()

    @cached_property
    def before(self) -> np.ndarray:
        """Each cell's year before. A reach's first year stands in for its own."""
        cell = np.arange(len(self.cells))
        return np.where(self.cells["first"], cell, cell - 1)

    @property
    def last_cells(self) -> pd.DataFrame:
        """Each reach's last year."""
        return self.cells.groupby("reach").tail(1)

    def members(self, age_classes: pd.Series) -> np.ndarray:
        """[stage, row]: whether a row's count includes the stage."""
        return np.array(
            [
                (age_classes == name) | ((age_classes == OLDER) & (name != YOUNG))
                for name in self.classes
            ]
        )


def make_design(
    catches: pd.DataFrame, habitat: pd.DataFrame, velocities: pd.DataFrame, calendar: Model
) -> Design:
    return design_of(for_the_model(catches), habitat, velocities, calendar)


def design_of(
    catches: pd.DataFrame, habitat: pd.DataFrame, velocities: pd.DataFrame, calendar: Model
) -> Design:
    """Of just these catches, as for a fold."""
    reaches = list(dict.fromkeys(catches["reach"]))
    rows = catches.reset_index(drop=True)
    rows = rows.join(trout_time(rows["date"], calendar))
    usual_months = float(rows.drop_duplicates(["reach", "date"])["months"].median())
    # Fry that are still emerging cannot be counted.
    rows = rows[(rows["age_class"] != YOUNG) | (rows["months"] >= emergence_months(calendar))]
    cells = _cells(catches, reaches, calendar)
    index = pd.MultiIndex.from_frame(cells[["name", "cohort"]])
    first_survey = rows.groupby(["reach", "cohort"])["months"].min()
    cells["months"] = first_survey.reindex(index).fillna(usual_months).to_numpy()
    cells["velocity"] = velocities_for(velocities, cells["name"], cells["cohort"])
    rows = rows.assign(cell=index.get_indexer(pd.MultiIndex.from_frame(rows[["reach", "cohort"]])))
    rows["visit"] = rows.groupby(["cell", "date"]).ngroup()
    covariates, scales = standardised(habitat.set_index("reach"))
    return Design(
        reaches=reaches,
        cells=cells,
        catches=rows.reset_index(drop=True),
        covariates=covariates.reindex(reaches),
        covariate_scales=scales,
        habitat=habitat.set_index("reach").reindex(reaches),
        velocities=velocities,
        emergence_months=emergence_months(calendar),
        usual_months=max(usual_months, emergence_months(calendar)),
        year_offset=year_offset(catches["date"], calendar),
        pooled=not catches["age_class"].isin([YEARLING, ADULT]).any(),
        has_flow=not velocities.empty,
        full=calendar.model == "full",
    )


def _cells(catches: pd.DataFrame, reaches: list[str], calendar: Model) -> pd.DataFrame:
    spans = cohort_spans(catches, calendar)
    reach_years = []
    for name in reaches:
        for cohort in range(spans.loc[name, "min"], spans.loc[name, "max"] + 1):
            reach_years.append((name, cohort))
    cells = pd.DataFrame(reach_years, columns=["name", "cohort"])
    cells["reach"] = pd.Index(reaches).get_indexer(cells["name"])
    cells["first"] = cells["reach"].diff() != 0
    return cells


def standardised(covariates: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """Centred, and in standard deviations; a column of 0 and 1 keeps its unit."""
    scales = covariates.std().where(~covariates.isin([0, 1]).all(), 1).astype(float)
    return (covariates - covariates.mean()) / scales, scales


def velocities_for(velocities: pd.DataFrame, reaches: pd.Series, cohorts: pd.Series) -> np.ndarray:
    """V10 of each reach and year. A gap gets the reach's median, or else that of all reaches."""
    if velocities.empty:
        return np.zeros(len(reaches))
    v10 = velocities.set_index(["reach", "cohort"])["v10"]
    measured = v10.reindex(pd.MultiIndex.from_arrays([reaches, cohorts])).to_numpy()
    typical = reaches.map(v10.groupby("reach").median()).fillna(v10.median())
    return np.where(np.isnan(measured), typical, measured)
