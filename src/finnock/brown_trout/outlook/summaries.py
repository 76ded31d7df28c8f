"""What a fit says of mortality, habitat and floods, and each reach's series and forecast."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model import life_cycle
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import effect_name, varying_rates
from finnock.brown_trout.model.posterior import Posterior

_LIMITS = ["median", "low", "high"]
_FLOOD_CURVE_POINTS = 60
_SURVIVAL_CURVE_POINTS = 30


def average_reach(posterior: Posterior) -> dict[str, np.ndarray]:
    return {rate: posterior.values[rate][:, None] for rate in varying_rates(posterior.design)}


def stage_mortality(posterior: Posterior) -> pd.DataFrame:
    """The share that dies in each stage in an average reach: when scarce, and at usual density.

    When scarce it is 1 - exp(-δt). The usual density is the median over reaches and years, run
    on through the life cycle to the start of each stage.
    """
    design = posterior.design
    cycle = posterior.cycle(average_reach(posterior))
    usual = list(np.median(posterior.density, axis=-1, keepdims=True))
    older = life_cycle.entering(*cycle.later(usual, design.usual_months, 12))
    fry = cycle.emerging(older[-1])
    young = cycle.survivors("emergence", fry, design.emergence_months)

    def stage_row(label: str, stage: str, months: float, entering: np.ndarray) -> dict[str, object]:
        scarce = -np.expm1(-months * posterior.values[f"{stage}_mortality"])
        crowded = 1 - cycle.survivors(stage, entering, months) / entering
        return _mortality_row(label, months, float(np.median(entering)), scarce, crowded[:, 0])

    in_gravel = 1 - posterior.values["gravel_survival"]
    rows = [
        _mortality_row("under gravel", np.nan, np.nan, in_gravel, in_gravel),
        stage_row("emergence", "emergence", design.emergence_months, fry),
        stage_row("rest of 0+", "young", 12 - design.emergence_months, young),
    ]
    for label, stage, entering in zip(design.classes[1:], design.stages[1:], older, strict=True):
        rows.append(stage_row(label, stage, 12, entering))
    return pd.DataFrame(rows)


def _mortality_row(
    label: str, months: float, density: float, scarce: np.ndarray, usual: np.ndarray
) -> dict[str, object]:
    row: dict[str, object] = {"stage": label, "months": months, "density": density}
    row |= {f"scarce_{key}": value for key, value in summarised(scarce).items()}
    row |= {f"usual_{key}": value for key, value in summarised(usual).items()}
    return row


def covariate_effects(posterior: Posterior) -> pd.DataFrame:
    """The factor on each rate for one step of each covariate."""
    rows = []
    for name, step in posterior.design.covariate_scales.items():
        for rate in varying_rates(posterior.design):
            factor = np.exp(posterior.values[effect_name(str(name), rate)])
            rows.append({"covariate": name, "step": step, "rate": rate, **summarised(factor)})
    return pd.DataFrame(rows, columns=["covariate", "step", "rate", *_LIMITS])


def flood_curve(posterior: Posterior) -> pd.DataFrame:
    if not posterior.design.has_flow:
        return pd.DataFrame(columns=["velocity", *_LIMITS])
    velocity = np.linspace(0, posterior.design.velocities["v10"].max(), _FLOOD_CURVE_POINTS)
    return pd.DataFrame({"velocity": velocity, **summarised(posterior.cycle({}).flood(velocity))})


def flood_years(design: Design, shape: tuple[int, ...], stream: np.random.Generator) -> np.ndarray:
    """V10 [..., reach], drawn from each reach's own years."""
    years = design.cells.groupby("reach")["velocity"]
    return np.stack([stream.choice(velocities, shape) for _, velocities in years], axis=-1)


def series(posterior: Posterior, years_ahead: int, stream: np.random.Generator) -> pd.DataFrame:
    """Fitted densities at each year's survey date, then a forecast from each reach's last year."""
    design = posterior.design
    is_surveyed = design.cells.index.isin(design.catches["cell"])
    cells = design.cells.assign(kind=np.where(is_surveyed, "fitted", "not surveyed"))
    tables = [_series_rows(design, cells, posterior.density)]

    last = design.last_cells
    cycle = posterior.cycle(posterior.by_reach)
    state = posterior.density[..., last.index]
    departures = posterior.departures[..., last.index]
    months = last["months"].to_numpy()
    for ahead, velocity in enumerate(flood_years(design, (years_ahead, state.shape[1]), stream), 1):
        departures = posterior.next_departures(departures, stream)
        expected = cycle.next_year(list(state), months, design.usual_months, velocity)
        state = expected * np.exp(departures)
        months = np.full(len(last), design.usual_months)
        future = last.assign(kind="forecast", cohort=last["cohort"] + ahead)
        tables.append(_series_rows(design, future, state))
    return pd.concat(tables).sort_values(["reach", "age_class", "year"], ignore_index=True)


def _series_rows(design: Design, cells: pd.DataFrame, density: np.ndarray) -> pd.DataFrame:
    """From densities [stage, draw, cell]."""
    return pd.concat(
        pd.DataFrame(
            {
                "reach": cells["name"],
                "year": cells["cohort"] + design.year_offset,
                "age_class": age_class,
                "kind": cells["kind"],
                **summarised(draws),
            }
        )
        for age_class, draws in zip(design.classes, density, strict=True)
    )


@dataclass(frozen=True)
class _Step:
    """The stages `sources` of one year become the stage `target` of the next."""

    name: str
    sources: slice
    target: int


def apparent_survival(posterior: Posterior) -> pd.DataFrame:
    """From one survey to the next against density: fitted years, and an average reach's curve."""
    design = posterior.design
    columns = ["step", "kind", "reach", "year", "density", *_LIMITS]
    is_surveyed = design.cells.index.isin(design.catches["cell"])
    follows_survey = np.flatnonzero(~design.cells["first"] & is_surveyed & np.roll(is_surveyed, 1))
    if not len(follows_survey):
        return pd.DataFrame(columns=columns)
    if design.pooled:
        steps = [_Step("all fish to older", slice(0, 2), 1)]
    else:
        steps = [
            _Step("0+ to 1+", slice(0, 1), 1),
            _Step("1+ and adults to adults", slice(1, 3), 2),
        ]
    tables = []
    for step in steps:
        fitted = _fitted_survival(posterior, step, follows_survey)
        grid = np.geomspace(
            fitted["density"].min(), fitted["density"].max(), _SURVIVAL_CURVE_POINTS
        )
        tables += [fitted, _survival_curve(posterior, step, grid)]
    return pd.concat(tables)[columns].astype({"year": "Int64"})


def _fitted_survival(posterior: Posterior, step: _Step, cells: np.ndarray) -> pd.DataFrame:
    """Into each of these cells, from the year before."""
    before = posterior.density[step.sources].sum(axis=0)[:, cells - 1]
    after = posterior.density[step.target][:, cells]
    years = posterior.design.cells.iloc[cells]
    return pd.DataFrame(
        {
            "step": step.name,
            "kind": "fitted",
            "reach": years["name"],
            "year": years["cohort"] + posterior.design.year_offset,
            "density": np.median(before, axis=0),
            **summarised(after / before),
        }
    )


def _survival_curve(posterior: Posterior, step: _Step, grid: np.ndarray) -> pd.DataFrame:
    """The usual mix of stages is scaled until the sources add up to each density of the grid."""
    usual = np.median(posterior.density, axis=-1, keepdims=True)
    state = usual * grid / usual[step.sources].sum(axis=0)
    months = posterior.design.usual_months
    cycle = posterior.cycle(average_reach(posterior))
    survivors = cycle.next_year(list(state), months, months, velocity=0)[step.target]
    limits = summarised(survivors / grid)
    return pd.DataFrame(
        {"step": step.name, "kind": "curve", "reach": "", "density": grid, **limits}
    )
