"""The tables of a network that allows no population model: their main columns, and no rows."""

COLUMNS = {
    "factors": ["patch", "survival_factor", "source", "estimated_factor", "status"],
    "summary": ["model", "lambda", "misplaced", "rmse", "status"],
    "distributions": ["model", "patch", "density", "share", "limit_share"],
    "age_structure": ["model", "age", "share", "limit_share"],
    "sweep_growth": ["rate", "value", "lambda"],
    "sweep_patches": ["rate", "value", "patch", "density_change", "share_change"],
    "barriers": ["upstream", "downstream", "kind", "pass_down", "pass_up"],
    "warming": ["warming", "hot_patches", "area_lost", "pieces", "lambda"],
    "pieces": ["warming", "piece", "patches", "area_m2", "lambda"],
    "piece_patches": ["warming", "patch", "piece"],
}
