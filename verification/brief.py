"""A short fit proves a scheduler or an install as well as a long one."""

BRIEF = [
    "--config",
    "brown_trout={sampler: {warmup: 100, draws: 100, retries: 0}}",
    "stock={sampler: {warmup: 100, draws: 50}, hindcast_years: 2}",
]
