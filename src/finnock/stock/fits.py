"""Each method's fits, and their tables put together.

The sampled models are imported on use: they need the bayes extra, and the rest does not.
"""

from collections.abc import Iterable, Mapping

import pandas as pd

from finnock.bayes.sampling import prepare_jax
from finnock.messages import InputError, Notes, some
from finnock.stock.curves.alone import fit_alone
from finnock.stock.curves.summary import Fit, summarise
from finnock.stock.fit_files import FIT_TABLES
from finnock.stock.settings import Curve, Fitting
from finnock.stock.status.broods import maiden_shares
from finnock.stock.uncertain import with_limits

Tables = Mapping[str, pd.DataFrame]


# The columns of a table that no river has rows for.
_COLUMNS = {
    "reference_points": [
        "river",
        "method",
        "curve",
        *with_limits("alpha", "capacity", "s_msy", "h_msy"),
        "converged",
    ],
    "curves": ["river", "method", "stock", *with_limits("recruits"), "converged"],
    "harvest": [
        "river",
        "method",
        "harvest_rate",
        "p_above_limit",
        *with_limits("yield"),
        "converged",
    ],
    "states": ["river", "year", *with_limits("run", "spawners"), "converged"],
    "pooled_effects": ["parameter", "covariate", *with_limits("slope"), "converged"],
}


def gathered(name: str, parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    filled = [part for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True) if filled else pd.DataFrame(columns=_COLUMNS[name])


def _summaries(
    fits: Iterable[Fit], tables: Tables, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    limits = tables["rivers"].set_index("river")[with_limits("limit_spawners")].astype(float)
    ages = tables["age_counts"]
    parts = []
    for fit in fits:
        shares = maiden_shares(ages[ages["river"] == fit.river]).to_dict()
        parts.append(summarise(fit, tuple(limits.loc[fit.river]), shares, seed, notes))
    return {name: gathered(name, (part[name] for part in parts)) for name in FIT_TABLES}


def _pairs_enough_for_a_curve(tables: Tables) -> pd.DataFrame:
    rivers = tables["rivers"]
    pairs = tables["fitted_pairs"]
    return pairs[pairs["river"].isin(rivers["river"][rivers["alone"]])]


def fit_rivers_alone(
    tables: Tables, curve: Curve, seed: int, notes: Notes
) -> dict[str, pd.DataFrame]:
    by_river = _pairs_enough_for_a_curve(tables).groupby("river", sort=False)
    fits = (fit_alone(pairs, curve, seed) for _, pairs in by_river)
    return _summaries(fits, tables, seed, notes)


def fit_integrated(
    stem: str,
    tables: Tables,
    settings: Fitting,
    seed: int,
    notes: Notes,
    threads: int | None = None,
) -> dict[str, pd.DataFrame]:
    prepare_jax()
    from finnock.stock.integrated.fitting import fit_river

    rivers = tables["rivers"].set_index("file_stem")["river"]
    if stem not in rivers.index:
        raise InputError(f"There is no river {stem} to fit. There are: {some(rivers.index, 40)}.")
    rows = {name: table[table["river"] == rivers[stem]] for name, table in tables.items()}
    if rows["abundance"].empty:
        raise InputError(f"{rivers[stem]}: the integrated model needs its counts, in stock.runs.")
    fit, states = fit_river(rows["abundance"], rows["age_counts"], settings, seed, notes, threads)
    return _summaries([fit], tables, seed, notes) | {"states": states}


def pool_rivers(
    tables: Tables, settings: Fitting, seed: int, notes: Notes, threads: int | None = None
) -> dict[str, pd.DataFrame]:
    prepare_jax()
    from finnock.stock.curves.pooled import fit_pooled

    fits, effects = fit_pooled(_pairs_enough_for_a_curve(tables), settings, seed, notes, threads)
    return _summaries(fits, tables, seed, notes) | {"pooled_effects": effects}
