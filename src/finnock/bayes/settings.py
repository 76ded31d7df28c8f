"""The sampler's settings, and what it needs installed. Planning imports this, so keep it light."""

from importlib.util import find_spec
from typing import Annotated, Self

from pydantic import Field, model_validator

from finnock.messages import counted
from finnock.study.limits import MAX_DRAWS
from finnock.study.settings import Settings

MOST_CHAINS = 16


class Sampler(Settings):
    """`warmup` and `draws` are for each chain. A higher `target_accept` gives shorter steps."""

    chains: Annotated[int, Field(ge=2, le=MOST_CHAINS)] = 2
    warmup: Annotated[int, Field(ge=20, le=20_000)] = 600
    draws: Annotated[int, Field(ge=20, le=20_000)] = 3000
    target_accept: Annotated[float, Field(ge=0.6, lt=1)] = 0.93

    @property
    def sweeps(self) -> int:
        return self.chains * (self.warmup + self.draws)

    @model_validator(mode="after")
    def _within_memory(self) -> Self:
        if self.chains * self.draws > MAX_DRAWS:
            raise ValueError(f"chains × draws may be {MAX_DRAWS:,} at most. Lower either.")
        return self


def duration_in_words(seconds: float) -> str:
    if seconds < 10:
        return "a few seconds"
    if seconds < 55:
        return f"about {round(seconds, -1):.0f} seconds"
    if seconds < 2 * 3600:
        return f"about {counted(round(seconds / 60), 'minute')}"
    return f"about {counted(round(seconds / 3600), 'hour')}"


def how_to_install(needed_by: str = "This model") -> str:
    return (
        f"{needed_by} needs NumPyro and ArviZ. Install finnock with its bayes extra: "
        'pip install ".[bayes]" in its folder, or add [bayes] to the wheel or address you used.'
    )


def missing_packages(needed_by: str) -> str:
    """What to install, or nothing if the sampler can run."""
    if find_spec("numpyro") and find_spec("arviz"):
        return ""
    return how_to_install(needed_by)
