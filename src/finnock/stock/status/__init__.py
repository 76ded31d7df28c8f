"""Status, trend and broods, none of which needs a sampler."""
