"""Cross-validation: next year's catch, predicted by a fit that never saw it.

A `years` fold leaves out each reach's n-th last year and all after it. A `reaches` fold leaves out
whole reaches, and predicts each of their years from the catch before. Both are scored against
"same as last year".
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import summarised
from finnock.brown_trout.model.design import Design, make_design
from finnock.brown_trout.model.diagnostics import fit_health
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.settings import Validation
from finnock.study.seeds import random_stream

PREDICTIONS = [
    "fold",
    "held_out",
    "reach",
    "year",
    "age_class",
    "observed",
    "last_year",
    "median",
    "low",
    "high",
]
_SURVEY = ["reach", "cohort", "age_class"]


def split(
    design: Design, fold: str, settings: Validation, seed: int
) -> tuple[pd.Series, pd.Series]:
    """Which rows of the design's catches are fitted, and which are to be predicted."""
    kind, number = fold.split("_")
    catches = design.catches
    if kind == "years":
        from_last = catches.groupby("reach")["cohort"].rank(method="dense", ascending=False)
        return from_last > int(number), from_last == int(number)
    shuffled = random_stream(seed, "reach folds").permutation(sorted(design.reaches))
    held = catches["reach"].isin(shuffled[int(number) - 1 :: settings.cross_validation.reach_folds])
    return ~held, held


def training_design(design: Design, fitted: pd.Series, settings: Validation) -> Design:
    """Covariates keep the whole study's scale, so that they mean the same for held-out reaches."""
    catches = design.catches.loc[fitted, ["reach", "date", "age_class", "pass", "count", "area_m2"]]
    own = make_design(catches, pd.DataFrame({"reach": design.reaches}), design.velocities, settings)
    return replace(
        own,
        covariates=design.covariates.loc[own.reaches],
        covariate_scales=design.covariate_scales,
        pooled=design.pooled,
    )


def predictable(design: Design, held: pd.Series) -> pd.DataFrame:
    """Held-out rows of a year's first survey, each with the same class and pass a year before."""
    catches = design.catches
    firsts = catches[catches["date"] == catches.groupby(_SURVEY)["date"].transform("min")]
    before = firsts.assign(
        cohort=firsts["cohort"] + 1, last_year=100 * firsts["count"] / firsts["area_m2"]
    )
    rows = firsts[held[firsts.index]].merge(before[[*_SURVEY, "pass", "last_year"]])
    complete = design.members(catches["age_class"]).T
    whole = pd.DataFrame(complete).groupby(catches["cell"]).any().all(axis=1)
    return rows[(rows["cell"] - 1).isin(whole.index[whole])].reset_index(drop=True)


def predict(
    fold: str, design: Design, posterior: Posterior, rows: pd.DataFrame, seed: int
) -> pd.DataFrame:
    """Catch per 100 m², over the passes that both years had."""
    stream, kind = random_stream(seed, "validation", fold), fold.split("_")[0]
    targets, target = np.unique(rows["cell"], return_inverse=True)
    cells, earlier = design.cells.iloc[targets], design.cells.iloc[targets - 1]
    if kind == "years":
        known = posterior.design.cells.reset_index().set_index(["name", "cohort"])
        known = known.loc[pd.MultiIndex.from_frame(earlier[["name", "cohort"]])]
        state, cycle = (
            posterior.density[..., known["index"]],
            posterior.at_reaches(known["reach"].to_numpy()),
        )
    else:
        state = _from_catches(design, posterior, targets - 1, stream)
        rates = posterior.predicted_rates(design.covariates.loc[cells["name"]])
        for rate, expected in rates.items():
            rates[rate] = expected * np.exp(
                posterior.values[f"{rate}_spread"][:, None] * stream.normal(size=expected.shape)
            )
        cycle = posterior.cycle(rates)
    months = earlier["months"].to_numpy(), cells["months"].to_numpy()
    state = posterior.with_noise(
        cycle.next_year(list(state), *months, cells["velocity"].to_numpy()), stream
    )
    at_rows = replace(
        cycle, rates={k: v[:, target] if v.shape[1] > 1 else v for k, v in cycle.rates.items()}
    )
    density = np.array(
        at_rows.later(list(state[..., target]), months[1][target], rows["months"].to_numpy())
    )
    per_area = 100 / rows["area_m2"].to_numpy()
    counts = posterior.draw_counts(posterior.expected_counts(density, rows), stream) * per_area
    surveys = rows.assign(observed=rows["count"] * per_area).groupby(_SURVEY)
    table = surveys[["observed", "last_year"]].sum().reset_index()
    totals = pd.DataFrame(counts.T).groupby(surveys.ngroup()).sum().to_numpy().T
    return table.assign(
        fold=fold, held_out=kind, year=table["cohort"] + design.year_offset, **summarised(totals)
    )[PREDICTIONS]


def _from_catches(
    design: Design, posterior: Posterior, cells: np.ndarray, stream: np.random.Generator
) -> np.ndarray:
    """Densities [stage, draw, cell] from those cells' catches alone, with Jeffreys' prior."""
    rows = design.catches[design.catches["cell"].isin(cells)]
    members, in_cell = design.members(rows["age_class"]), rows["cell"].to_numpy()[:, None] == cells
    chance = posterior.by_stage("catchability")
    effort = (
        chance * (1 - chance) ** (rows["pass"].to_numpy() - 1) * rows["area_m2"].to_numpy() / 100
    )
    # A pooled count is shared evenly between the stages that it holds.
    caught = (members / members.sum(axis=0) * rows["count"].to_numpy()) @ in_cell
    exposure = (effort * members[:, None]) @ in_cell
    return stream.gamma(caught[:, None] + 0.5, 1 / exposure)


def score(predictions: pd.DataFrame) -> pd.DataFrame:
    """Root mean squared error of ln(1 + catch per 100 m²). Skill above 0 beats last year."""
    both = pd.concat([predictions, predictions.assign(age_class="all")])
    rows = []
    for (held_out, age_class), group in both.groupby(["held_out", "age_class"]):
        seen = np.log1p(group["observed"])
        model, naive = (
            np.sqrt(((np.log1p(group[by]) - seen) ** 2).mean()) for by in ("median", "last_year")
        )
        covered = group["observed"].between(group["low"] - 1e-9, group["high"] + 1e-9).mean()
        rows.append(
            (held_out, age_class, len(group), model, naive, 1 - model / (naive or np.nan), covered)
        )
    table = pd.DataFrame(
        rows,
        columns=[
            "held_out",
            "age_class",
            "predictions",
            "model_error",
            "last_year_error",
            "skill",
            "coverage",
        ],
    )
    return table.sort_values(
        ["held_out", "age_class"], key=lambda column: column.replace("all", "~"), ignore_index=True
    )


def run_fold(
    design: Design, fold: str, settings: Validation, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A fold's predictions, and a row on how its fit converged."""
    fitted, held = split(design, fold, settings, seed)
    rows = predictable(design, held)
    if rows.empty or not fitted.any():
        return pd.DataFrame(columns=PREDICTIONS), pd.DataFrame(
            [
                {
                    "fold": fold,
                    "predictions": 0,
                    "converged": False,
                    "worst_r_hat": np.nan,
                    "least_ess": np.nan,
                    "divergences": np.nan,
                }
            ]
        )
    training = training_design(design, fitted, settings)
    fit = sample_posterior(training, settings, seed)
    posterior = Posterior.from_draws(fit.posterior, training, settings.priors)
    predictions = predict(fold, design, posterior, rows, seed)
    _, health = fit_health(fit, training, settings.priors)
    return predictions, health.drop(columns="faults").assign(
        fold=fold, predictions=len(predictions)
    )
