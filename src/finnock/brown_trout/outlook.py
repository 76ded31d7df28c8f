"""From a fit to what its users ask: mortality, floods, series, a forecast, diagnosis, what-ifs."""

import numpy as np
import pandas as pd

from finnock.brown_trout.design import Design
from finnock.brown_trout.inputs import covariate_name
from finnock.brown_trout.parameters import effect_name
from finnock.brown_trout.posterior import Posterior, summarised
from finnock.brown_trout.settings import Outlook, WhatIf
from finnock.messages import InputError, Notes, some

_SETTLING_YEARS, _AVERAGED_YEARS = 20, 20
_USUAL_STOCKING = 10
ALL_REACHES = "(all reaches)"
_LIMITS = ["median", "low", "high"]


def average_reach(posterior: Posterior) -> dict[str, np.ndarray]:
    return {rate: posterior.values[rate][:, None] for rate in posterior.by_reach}


def stage_mortality(posterior: Posterior) -> pd.DataFrame:
    """The share that dies in each stage in an average reach: when scarce, and at usual density."""
    design, cycle = posterior.design, posterior.cycle(average_reach(posterior))
    usual = list(np.median(posterior.density, axis=-1, keepdims=True))
    young, *older = cycle.later(usual, design.usual_months, 12)
    entering = dict(
        zip(
            design.stages[1:],
            [young + older[0]] if design.pooled else [young, sum(older)],
            strict=True,
        )
    )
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
        for rate in posterior.by_reach
    ]
    return pd.DataFrame(rows, columns=["covariate", "step", "rate", *_LIMITS])


def flood_curve(posterior: Posterior) -> pd.DataFrame:
    if not posterior.design.has_flow:
        return pd.DataFrame(columns=["velocity", *_LIMITS])
    velocity = np.linspace(0, posterior.design.velocities["v10"].max(), 60)
    return pd.DataFrame({"velocity": velocity, **summarised(posterior.cycle({}).flood(velocity))})


def _flood_years(design: Design, shape: tuple[int, ...], stream: np.random.Generator) -> np.ndarray:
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
    cycle = posterior.cycle(posterior.by_reach)
    for ahead, velocity in enumerate(
        _flood_years(design, (years_ahead, state.shape[1]), stream), 1
    ):
        state = posterior.with_noise(
            cycle.next_year(list(state), months, design.usual_months, velocity), stream
        )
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


def long_run(
    posterior: Posterior, by_reach: dict[str, np.ndarray], floods: np.ndarray, stocked: float = 0
) -> np.ndarray:
    """Mean density [draw, reach] of fish aged 1 and over, without process noise."""
    design, cycle = posterior.design, posterior.cycle(by_reach)
    state = list(posterior.density[..., design.cells.groupby("reach").tail(1).index])
    total = np.zeros_like(state[0])
    for year, velocity in enumerate(floods):
        state = cycle.next_year(state, design.usual_months, design.usual_months, velocity, stocked)
        total += sum(state[1:]) * (year >= _SETTLING_YEARS)
    return total / (len(floods) - _SETTLING_YEARS)


def flood_futures(posterior: Posterior, stream: np.random.Generator) -> np.ndarray:
    shape = (_SETTLING_YEARS + _AVERAGED_YEARS, posterior.density.shape[1])
    return _flood_years(posterior.design, shape, stream)


def diagnose_reaches(posterior: Posterior, floods: np.ndarray) -> pd.DataFrame:
    """Each reach with its own rates, against a reach with the same covariates and floods."""
    design = posterior.design
    own = long_run(posterior, posterior.by_reach, floods)
    predicted = long_run(posterior, posterior.predicted_rates(design.covariates), floods)
    ratio = summarised(own / predicted)
    return pd.DataFrame(
        {
            "reach": design.reaches,
            "years": design.catches.groupby("reach")["cohort"]
            .nunique()
            .reindex(design.reaches, fill_value=0)
            .to_numpy(),
            "fitted_density": pd.Series(np.median(posterior.density[1:].sum(axis=0), axis=0))
            .groupby(design.cells["reach"])
            .mean(),
            "density": np.median(own, axis=0),
            "predicted_density": np.median(predicted, axis=0),
            **{f"ratio_{key}": value for key, value in ratio.items()},
            "verdict": np.select(
                [ratio["high"] < 1, ratio["low"] > 1], ["fewer", "more"], "as predicted"
            ),
            **{rate: np.median(draws, axis=0) for rate, draws in posterior.by_reach.items()},
        }
    )


def default_what_ifs(design: Design) -> dict[str, WhatIf]:
    """One standard deviation more of each measured covariate, and some stocking."""
    steps = {str(name): float(f"{step:.2g}") for name, step in design.covariate_scales.items()}
    measured = [name for name in steps if design.covariates[name].nunique() > 2]
    raised = {
        f"{name} +{steps[name]:g}": WhatIf(covariates={name: steps[name]}) for name in measured
    }
    return raised | {f"stocking {_USUAL_STOCKING} fry": WhatIf(stocking=_USUAL_STOCKING)}


def _possible_change(values: pd.Series, added: float, scenario: str, notes: Notes) -> np.ndarray:
    """By reach. A yes-or-no covariate stays from 0 to 1, and one never negative stays so."""
    lowest, highest = 0 if values.min() >= 0 else None, 1 if values.isin([0, 1]).all() else None
    changed = (values + added).clip(lowest, highest)
    if outside := (~changed.between(values.min(), values.max())).sum():
        say = notes.warn if outside > len(values) / 2 else notes.tell
        say(
            f'What-if "{scenario}" takes {values.name} beyond the range seen, '
            f"in {outside} of {len(values)} reaches."
        )
    return (changed - values).to_numpy()


def what_ifs(
    posterior: Posterior, floods: np.ndarray, settings: Outlook, notes: Notes
) -> pd.DataFrame:
    """The relative change in long-run density, paired draw by draw."""
    design, tables = posterior.design, []
    base = long_run(posterior, posterior.by_reach, floods)
    for name, scenario in (settings.scenarios or default_what_ifs(design)).items():
        rates = dict(posterior.by_reach)
        for given, added in scenario.covariates.items():
            covariate = covariate_name(given)
            if covariate not in design.covariates:
                raise InputError(
                    f'config, brown_trout.scenarios.{name}: "{given}" is not a covariate. '
                    f"There are: {some(design.covariates) or 'none'}."
                )
            steps = (
                _possible_change(design.habitat[covariate], added, name, notes)
                / design.covariate_scales[covariate]
            )
            for rate in rates:
                rates[rate] = rates[rate] * np.exp(
                    np.outer(posterior.values[effect_name(covariate, rate)], steps)
                )
        changed = long_run(posterior, rates, floods, scenario.stocking)
        ratios = np.column_stack([changed.sum(axis=1) / base.sum(axis=1), changed / base])
        tables.append(
            pd.DataFrame(
                {
                    "scenario": name,
                    "reach": [ALL_REACHES, *design.reaches],
                    **summarised(ratios - 1),
                }
            )
        )
    return pd.concat(tables, ignore_index=True)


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
