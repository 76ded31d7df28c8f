"""Samples the life-cycle model, tries again if need be, and returns its draws as ArviZ data."""

from typing import Any

import numpy as np
import pandas as pd

from finnock.bayes.chains import Sampled
from finnock.bayes.compiled import CompiledNuts
from finnock.bayes.sampling import import_arviz, prepare_jax
from finnock.bayes.settling import settle
from finnock.brown_trout.inputs.surveys import refuse_too_many_draws
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import levels
from finnock.brown_trout.settings import Fit
from finnock.messages import Notes
from finnock.study.seeds import random_stream

# A refit starts from the whole fit with its tuning, and only its predictions are used.
_REFIT_DISCARDED, _REFIT_DRAWS = 50, 300


class Fitter:
    def __init__(
        self, design: Design, settings: Fit, seed: int, threads: int | None = None
    ) -> None:
        refuse_too_many_draws(len(design.cells), settings.sampler)
        prepare_jax()
        from finnock.brown_trout.model.state_space import StateSpaceModel

        self.design, self.settings = design, settings
        self.model = StateSpaceModel(design, settings.priors)
        self.stream = random_stream(seed, "brown trout chains")
        self.nuts = CompiledNuts(
            self.model,
            settings.sampler,
            dense_mass=(("top", "reach_trends"),),
            precise=False,
            name="brown trout",
            threads=threads,
        )
        self.chains: Sampled
        self.retries = 0

    def fit(self, notes: Notes) -> Any:
        """InferenceData with the top-level parameters, each reach's own and each year's density."""
        seen, most = self.model.observations.seen(), self.settings.sampler.retries
        chains = self.nuts.sample(seen, self.stream, self.model.starting_point)
        settled = settle(self.nuts, chains, seen, self._parameters, self.stream, most)
        self.chains = settled.chains
        if settled.retries:
            notes.tell(f"The fit tried again by itself: {settled.in_words(most)}.")
        self.retries = settled.retries
        return self._inference_data(self.chains)

    def refit(self, used: pd.Series) -> Any:
        """A short fit to the marked rows of the catches alone."""
        seen, draws = (
            self.model.observations.seen(used),
            min(_REFIT_DRAWS, self.settings.sampler.draws),
        )
        return self._inference_data(
            self.nuts.resume(self.chains, seen, self.stream, _REFIT_DISCARDED, draws)
        )

    def _parameters(self, chains: Sampled) -> dict[str, np.ndarray]:
        scores = chains.draws["scores"]
        return {p.name: p.value(scores[..., i]) for i, p in enumerate(self.model.top.free)}

    def _inference_data(self, chains: Sampled) -> Any:
        design, top = self.design, self.model.top
        dims = {f"reach_{name}": ["reach"] for name in (*top.by_reach, *levels(design))}
        dims["density"] = ["age_class", "reach_year"]
        if design.full:
            dims["availability"] = ["survey"]
        years = design.cells["cohort"] + design.year_offset
        return import_arviz().from_dict(
            posterior=self._parameters(chains)
            | {name: chains.draws[name].astype(np.float32) for name in dims},
            prior={p.name: p.value(self.stream.normal(size=(1, 2000))) for p in top.free},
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
