"""What the data taught about each parameter, and whether the model fits the catches."""

from typing import Any

import numpy as np
import pandas as pd

from finnock.bayes.diagnostics import convergence, summarised, summary_table
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import Parameter, model_parameters
from finnock.brown_trout.model.posterior import Posterior
from finnock.brown_trout.settings import Priors
from finnock.messages import Notes, some

_EXTREME_P = 0.01
_FAR_FROM_PRIOR = 3  # prior standard deviations
_LEAST_CATCHABILITY = 0.2


def fit_health(fit: Any, design: Design, priors: Priors) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sampled top-level parameters beside their priors, and the verdict on convergence."""
    free = [parameter for parameter in model_parameters(design, priors) if parameter.spread]
    draws = {parameter.name: fit.posterior[parameter.name].to_numpy() for parameter in free}
    learned = pd.DataFrame([_against_prior(p, draws[p.name].ravel()) for p in free])
    parameters = summary_table(draws).join(learned)
    statistics = {name: values.to_numpy() for name, values in fit.sample_stats.items()}
    return parameters, convergence(parameters, statistics)


def _against_prior(parameter: Parameter, draws: np.ndarray) -> dict[str, Any]:
    scores, prior = parameter.score(draws), parameter.value(np.array([0, -1.645, 1.645]))
    return {
        **dict(zip(("prior_median", "prior_low", "prior_high"), prior, strict=True)),
        "learned": 1 - scores.var(),
        **{f"score_{key}": value for key, value in summarised(scores).items()},
    }


def warn_of_doubtful_parameters(parameters: pd.DataFrame, design: Design, notes: Notes) -> None:
    """A fit can converge on values that the catches do not support, or that nobody expected."""
    table = parameters.set_index("parameter")
    for stage, age_class in zip(design.stages, design.classes, strict=True):
        chance = table["mean"].get(f"{stage}_catchability", 1.0)
        if chance < _LEAST_CATCHABILITY:
            notes.warn(
                f"The fit has one pass catch only {chance:.0%} of {age_class} fish, as happens "
                "when catches hardly fall from pass to pass. Their densities and survival then "
                "rest on the model more than on the catches. Do not read them as counts."
            )
    far = table[table["score_median"].abs() > _FAR_FROM_PRIOR]
    if len(far):
        listed = (
            f"{name} ({mean:.2g}, prior {prior:.2g})"
            for name, mean, prior in zip(far.index, far["mean"], far["prior_median"], strict=True)
        )
        notes.warn(
            f"The catches disagree with the priors, by over {_FAR_FROM_PRIOR} of their standard "
            f"deviations: {some(listed, 4)}. Check the data, or widen brown_trout.priors."
        )


def predictive_checks(
    posterior: Posterior, stream: np.random.Generator, notes: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each catch beside its fitted range; and features of the data beside those of replicates.

    The fitted densities are drawn towards the catches, so the last check tests the life cycle
    itself: whether years that surprise it come in runs.
    """
    catches = posterior.design.catches
    expected = posterior.expected_counts(posterior.density_at_catches(), catches)
    replicated, observed = (
        posterior.draw_counts(expected, stream),
        catches["count"].to_numpy()[None],
    )
    variance = expected + (posterior.values["catch_noise"][:, None] * expected) ** 2
    second, rows = (catches["pass"] == 2).to_numpy(), []
    surprises = _surprises(posterior)
    for age_class, group in catches.groupby("age_class"):
        own = group.index.to_numpy()
        later = own[second[own]]
        features = {
            "share of passes with no fish": lambda c, own=own: (c[:, own] == 0).mean(axis=1),
            "scatter of catches about the fit": lambda c, own=own: (
                (c - expected)[:, own] ** 2 / variance[:, own]
            ).mean(axis=1),
        }
        if len(later):
            features["share of surveys where pass 2 beats pass 1"] = lambda c, later=later: (
                c[:, later] > c[:, later - 1]
            ).mean(axis=1)
        rows += [
            _check(age_class, name, measure(observed), measure(replicated))
            for name, measure in features.items()
        ]
    first = posterior.design.cells["first"].to_numpy()
    pairs = np.flatnonzero(~first[1:] & ~first[:-1])
    for age_class, errors in (
        zip(posterior.design.classes, surprises, strict=True) if len(pairs) else ()
    ):
        if age_class not in set(catches["age_class"]):
            continue
        runs = (
            (e[:, pairs] * e[:, pairs + 1]).mean(axis=1)
            for e in (errors, stream.normal(size=errors.shape))
        )
        rows.append(_check(age_class, "runs of good or bad years", *runs))
    checks = pd.DataFrame(rows).sort_values("age_class", kind="stable")
    failed = checks[~checks["passed"]]
    if len(failed):
        listed = some((f"{row.check} ({row.age_class})" for row in failed.itertuples()), 4)
        notes.warn(f"The model does not reproduce these features of the catches: {listed}.")
    fitted = catches[["reach", "date", "age_class", "pass", "count"]].assign(
        **summarised(replicated)
    )
    return fitted, checks


def _surprises(posterior: Posterior) -> np.ndarray:
    """[stage, draw, cell]: the process noise of each year, in standard deviations."""
    new = posterior.departures - posterior.lasting(
        posterior.departures[..., posterior.design.before]
    )
    return np.asarray(new / posterior.by_stage("process_noise"))


def _check(
    age_class: object, name: str, observed: np.ndarray, replicated: np.ndarray
) -> dict[str, object]:
    above, below = (replicated >= observed).mean(), (replicated <= observed).mean()
    return {
        "age_class": age_class,
        "check": name,
        "observed": observed.mean(),
        **summarised(replicated),
        "passed": bool(min(above, below) >= _EXTREME_P),
    }
