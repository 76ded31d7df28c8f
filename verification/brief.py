"""A short fit proves a scheduler or an install as well as a long one."""

_SAMPLER = "{sampler: {warmup: 100, draws: 100, retries: 0}}"
BRIEF = ["--config", f"brown_trout={_SAMPLER}", f"stock={_SAMPLER}"]
