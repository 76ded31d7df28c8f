"""What a fit says of mortality, habitat and floods, and each reach's series and forecast."""

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model import life_cycle
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import effect_name, varying_rates
from finnock.brown_trout.model.posterior import Posterior

_LIMITS = ["median", "low", "high"]


def average_reach(posterior: Posterior) -> dict[str, np.ndarray]:
    return {rate: posterior.values[rate][:, None] for rate in varying_rates(posterior.design)}


def stage_mortality(posterior: Posterior) -> pd.DataFrame:
    """The share that dies in each stage in an average reach: when scarce, and at usual density."""
    design, cycle = posterior.design, posterior.cycle(average_reach(posterior))
    usual = list(np.median(posterior.density, axis=-1, keepdims=True))
    young, *older = cycle.later(usual, design.usual_months, 12)
    entering = dict(zip(design.stages[1:], life_cycle.entering(young, *older), strict=True))
    entering = {"emergence": cycle.emerging(entering["adult"]), "young": young, **entering}
    entering["young"] = cycle.survivors("emergence", entering["emergence"], design.emergence_months)
    months = {"emergence": design.emergence_months, "young": 12 - design.emergence_months}
    names = {"young": "rest of 0+", "yearling": "1+", "adult": design.classes[-1]}
    in_gravel = 1 - posterior.values["gravel_survival"]
    rows = [("under gravel", np.nan, np.nan, in_gravel, in_gravel)]
    for stage, density in entering.items():
        span = months.get(stage, 12)
        crowded = 1 - cycle.survivors(stage, density, span) / density
        scarce = -np.expm1(-span * posterior.values[f"{stage}_mortality"])
        rows.append((names.get(stage, stage), span, np.median(density), scarce, crowded[:, 0]))
    return pd.DataFrame(
        {"stage": stage, "months": span, "density": density}
        | {f"scarce_{key}": value for key, value in summarised(scarce).items()}
        | {f"usual_{key}": value for key, value in summarised(crowded).items()}
        for stage, span, density, scarce, crowded in rows
    )


def covariate_effects(posterior: Posterior) -> pd.DataFrame:
    """The factor on each rate for one step of each covariate."""
    rows = [
        (
            name,
            step,
            rate,
            *summarised(np.exp(posterior.values[effect_name(str(name), rate)])).values(),
        )
        for name, step in posterior.design.covariate_scales.items()
        for rate in varying_rates(posterior.design)
    ]
    return pd.DataFrame(rows, columns=["covariate", "step", "rate", *_LIMITS])


def flood_curve(posterior: Posterior) -> pd.DataFrame:
    if not posterior.design.has_flow:
        return pd.DataFrame(columns=["velocity", *_LIMITS])
    velocity = np.linspace(0, posterior.design.velocities["v10"].max(), 60)
    return pd.DataFrame({"velocity": velocity, **summarised(posterior.cycle({}).flood(velocity))})


def flood_years(design: Design, shape: tuple[int, ...], stream: np.random.Generator) -> np.ndarray:
    """V10 [..., reach], drawn from each reach's own years."""
    years = design.cells.groupby("reach")["velocity"]
    return np.stack([stream.choice(velocities, shape) for _, velocities in years], axis=-1)


def series(posterior: Posterior, years_ahead: int, stream: np.random.Generator) -> pd.DataFrame:
    """Fitted densities at each year's survey date, then a forecast from each reach's last year."""
    design, cells = posterior.design, posterior.design.cells
    last = cells.groupby("reach").tail(1)
    kinds = np.where(cells.index.isin(design.catches["cell"]), "fitted", "not surveyed")
    parts = [(cells, 0, kinds, posterior.density)]
    state, months = posterior.density[..., last.index], last["months"].to_numpy()
    cycle, departures = posterior.cycle(posterior.by_reach), posterior.departures[..., last.index]
    for ahead, velocity in enumerate(flood_years(design, (years_ahead, state.shape[1]), stream), 1):
        departures = posterior.next_departures(departures, stream)
        expected = cycle.next_year(list(state), months, design.usual_months, velocity)
        state = expected * np.exp(departures)
        months = np.full(len(last), design.usual_months)
        parts.append((last, ahead, np.full(len(last), "forecast"), state))
    tables = [
        pd.DataFrame(
            {
                "reach": rows["name"],
                "year": rows["cohort"] + design.year_offset + ahead,
                "age_class": name,
                "kind": kind,
                **summarised(draws),
            }
        )
        for rows, ahead, kind, density in parts
        for name, draws in zip(design.classes, density, strict=True)
    ]
    return pd.concat(tables).sort_values(["reach", "age_class", "year"], ignore_index=True)


def apparent_survival(posterior: Posterior) -> pd.DataFrame:
    """From one survey to the next against density: fitted years, and an average reach's curve."""
    design, cells = posterior.design, posterior.design.cells
    surveyed = cells.index.isin(design.catches["cell"])
    after = np.flatnonzero(~cells["first"] & surveyed & np.roll(surveyed, 1))
    density, cycle = posterior.density, posterior.cycle(average_reach(posterior))
    steps = (
        {"all fish to older": (slice(None), 1)}
        if design.pooled
        else {"0+ to 1+": (slice(0, 1), 1), "1+ and adults to adults": (slice(1, 3), 2)}
    )
    usual, tables = np.median(density, axis=-1, keepdims=True), []
    for step, (sources, target) in steps.items() if len(after) else ():
        before = density[sources].sum(axis=0)[:, after - 1]
        years = cells.iloc[after]
        seen = {
            "reach": years["name"],
            "year": years["cohort"] + design.year_offset,
            "density": np.median(before, axis=0),
        }
        tables.append(
            pd.DataFrame(
                {
                    "step": step,
                    "kind": "fitted",
                    **seen,
                    **summarised(density[target][:, after] / before),
                }
            )
        )
        grid = np.geomspace(seen["density"].min(), seen["density"].max(), 30)
        state = usual * grid / usual[sources].sum(axis=0)
        survivors = cycle.next_year(list(state), design.usual_months, design.usual_months, 0)[
            target
        ]
        tables.append(
            pd.DataFrame(
                {
                    "step": step,
                    "kind": "curve",
                    "reach": "",
                    "density": grid,
                    **summarised(survivors / grid),
                }
            )
        )
    columns = ["step", "kind", "reach", "year", "density", *_LIMITS]
    return (
        pd.concat(tables)[columns].astype({"year": "Int64"})
        if tables
        else pd.DataFrame(columns=columns)
    )
