"""Long-run densities: which reaches fall short of their habitat, and what changes would do."""

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.inputs.habitat import check_what_ifs, covariate_name
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import effect_name, varying_rates
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.outlook.summaries import flood_years
from finnock.brown_trout.settings import Outlook, WhatIf
from finnock.messages import Notes

_SETTLING_YEARS = 20
_AVERAGED_YEARS = 20
_USUAL_STOCKING = 10  # fry per 100 m²
ALL_REACHES = "(all reaches)"


def settled_density(
    posterior: Posterior, by_reach: dict[str, np.ndarray], floods: np.ndarray, stocked: float = 0
) -> np.ndarray:
    """Mean fish aged 1 and over per 100 m² [draw, reach], once a run without noise has settled.

    `floods` is V10 in m/s [year, draw, reach], and `stocked` is fry per 100 m² a year.
    """
    design = posterior.design
    cycle = posterior.cycle(by_reach)
    state = list(posterior.density[..., design.last_cells.index])
    total = np.zeros_like(state[0])
    for year, velocity in enumerate(floods):
        state = cycle.next_year(state, design.usual_months, design.usual_months, velocity, stocked)
        if year >= _SETTLING_YEARS:
            total += sum(state[1:])
    return total / (len(floods) - _SETTLING_YEARS)


def flood_futures(posterior: Posterior, stream: np.random.Generator) -> np.ndarray:
    shape = (_SETTLING_YEARS + _AVERAGED_YEARS, posterior.density.shape[1])
    return flood_years(posterior.design, shape, stream)


def diagnose_reaches(posterior: Posterior, floods: np.ndarray) -> pd.DataFrame:
    """Each reach as fitted, against a reach with the same covariates and floods."""
    design = posterior.design
    fitted = settled_density(posterior, posterior.by_reach, floods)
    predicted = settled_density(posterior, posterior.predicted_rates(design.covariates), floods)
    ratio = summarised(fitted / predicted)
    years_fished = design.catches.groupby("reach")["cohort"].nunique()
    older_by_cell = pd.Series(np.median(posterior.density[1:].sum(axis=0), axis=0))
    return pd.DataFrame(
        {
            "reach": design.reaches,
            "years": years_fished.reindex(design.reaches, fill_value=0).to_numpy(),
            "fitted_density": older_by_cell.groupby(design.cells["reach"]).mean(),
            "density": np.median(fitted, axis=0),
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
    lowest = 0 if values.min() >= 0 else None
    highest = 1 if values.isin([0, 1]).all() else None
    changed = (values + added).clip(lowest, highest)
    outside = (~changed.between(values.min(), values.max())).sum()
    if outside:
        say = notes.warn if outside > len(values) / 2 else notes.tell
        say(
            f'What-if "{scenario}" takes {values.name} beyond the range seen, '
            f"in {outside} of {len(values)} reaches."
        )
    return (changed - values).to_numpy()


def _changed_rates(
    posterior: Posterior, name: str, scenario: WhatIf, notes: Notes
) -> dict[str, np.ndarray]:
    """Each reach's rates [draw, reach], times exp(effect × change in the covariate)."""
    design = posterior.design
    rates = dict(posterior.by_reach)
    for given, added in scenario.covariates.items():
        covariate = covariate_name(given)
        change = _possible_change(design.habitat[covariate], added, name, notes)
        standardised_change = change / design.covariate_scales[covariate]
        for rate in varying_rates(design):
            effect = posterior.values[effect_name(covariate, rate)]
            rates[rate] = rates[rate] * np.exp(np.outer(effect, standardised_change))
    return rates


def what_ifs(
    posterior: Posterior, floods: np.ndarray, settings: Outlook, notes: Notes
) -> pd.DataFrame:
    """The relative change in long-run density, paired draw by draw."""
    design = posterior.design
    check_what_ifs(settings, design.covariates.columns)
    base = settled_density(posterior, posterior.by_reach, floods)
    tables = []
    for name, scenario in (settings.scenarios or default_what_ifs(design)).items():
        rates = _changed_rates(posterior, name, scenario, notes)
        changed = settled_density(posterior, rates, floods, scenario.stocking)
        # For all reaches it is the change in their mean density, whatever their areas.
        ratio_of_means = changed.sum(axis=1) / base.sum(axis=1)
        ratios = np.column_stack([ratio_of_means, changed / base])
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
