"""Samples the life-cycle model, tries again if need be, and returns its draws as ArviZ data."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from finnock.bayes.chains import Sampled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.sampling import import_arviz, prepare_jax
from finnock.bayes.settling import settle
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import levels, varying_rates
from finnock.brown_trout.settings import Fit
from finnock.messages import Notes
from finnock.study.seeds import random_stream

if TYPE_CHECKING:
    from finnock.brown_trout.model.state_space import StateSpaceModel

# A refit starts from the whole fit with its tuning, and only its predictions are used.
_REFIT_DISCARDED = 50
_REFIT_DRAWS = 300
_PRIOR_DRAWS = 2000


class Fitter:
    def __init__(
        self, design: Design, settings: Fit, seed: int, threads: int | None = None
    ) -> None:
        self.design = design
        self.settings = settings
        self.threads = threads
        self.stream = random_stream(seed, "brown trout chains")
        self.chains: Sampled
        self.retries = 0

    @cached_property
    def model(self) -> "StateSpaceModel":
        prepare_jax()  # before the model imports JAX
        from finnock.brown_trout.model.state_space import StateSpaceModel

        return StateSpaceModel(self.design, self.settings.priors)

    @cached_property
    def nuts(self) -> CompiledNuts:
        return CompiledNuts(
            self.model,
            self.settings.sampler,
            dense_mass=(("top", "reach_trends"),),
            precise=False,
            name="brown trout",
            threads=self.threads,
        )

    def fit(self, notes: Notes) -> Any:
        """InferenceData with the top-level parameters, each reach's own and each year's density."""
        seen = self.model.visits.seen()
        most_retries = self.settings.sampler.retries
        chains = self.nuts.sample(seen, self.stream, self.model.starting_point)
        settled = settle(self.nuts, chains, seen, self._parameters, self.stream, most_retries)
        self.chains = settled.chains
        if settled.retries:
            notes.tell(f"The fit tried again by itself: {settled.in_words(most_retries)}.")
        self.retries = settled.retries
        return self._inference_data(self.chains)

    def refit(self, used: pd.Series) -> Any:
        """A short fit to the marked rows of the catches alone."""
        seen = self.model.visits.seen(used)
        draws = min(_REFIT_DRAWS, self.settings.sampler.draws)
        chains = self.nuts.resume(self.chains, seen, self.stream, _REFIT_DISCARDED, draws)
        return self._inference_data(chains)

    def _parameters(self, chains: Sampled) -> dict[str, np.ndarray]:
        scores = chains.draws["scores"]
        return {
            parameter.name: parameter.value(scores[..., index])
            for index, parameter in enumerate(self.model.top.free)
        }

    def _inference_data(self, chains: Sampled) -> Any:
        design = self.design
        dims = {f"reach_{name}": ["reach"] for name in varying_rates(design) + levels(design)}
        dims["density"] = ["age_class", "reach_year"]
        if design.full:
            dims["availability"] = ["survey"]
        years = design.cells["cohort"] + design.year_offset
        latent = {name: chains.draws[name].astype(np.float32) for name in dims}
        prior = {
            parameter.name: parameter.value(self.stream.normal(size=(1, _PRIOR_DRAWS)))
            for parameter in self.model.top.free
        }
        return import_arviz().from_dict(
            posterior=self._parameters(chains) | latent,
            prior=prior,
            sample_stats=chains.statistics,
            observed_data={"count": design.catches["count"].to_numpy()},
            coords={
                "reach": design.reaches,
                "age_class": list(design.classes),
                "reach_year": (design.cells["name"] + " " + years.astype(str)).tolist(),
            },
            dims=dims,
        )


def sample_posterior(design: Design, settings: Fit, seed: int, threads: int | None = None) -> Any:
    return Fitter(design, settings, seed, threads).fit(Notes())
