import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit, softmax

jax = pytest.importorskip("jax")
pytest.importorskip("numpyro")

from numpyro.infer.util import constrain_fn, log_density  # noqa: E402

from finnock.bayes.sampling import prepare_jax  # noqa: E402
from finnock.stock.integrated.model import model, starting_point  # noqa: E402
from finnock.stock.integrated.normal_density import log_normal_density  # noqa: E402
from finnock.stock.integrated.record import centred_walk, layout_of, record_of  # noqa: E402

prepare_jax()


def untidy_river(ages, repeats):
    """Sixteen years, with a gap, stated and latent rates, a closed fishery and unaged years."""
    stream = np.random.default_rng(1)
    runs = pd.DataFrame({"year": range(2000, 2016), "spawners": stream.uniform(500, 900, 16)})
    runs["harvest"] = stream.uniform(100, 400, 16)
    runs.loc[[4, 9], "harvest"] = [0, np.nan]
    runs["run"] = runs["spawners"] + runs["harvest"]
    runs["exploitation"] = runs["harvest"] / runs["run"]
    runs["exploitation_stated"] = runs["year"] < 2003
    runs["cv"] = np.where(runs["year"] > 2011, 0.2, np.nan)
    classes = [(age, False) for age in ages] + [(6, True)] * repeats
    rows = [(y, a, stream.integers(9, 70), r) for y in range(2002, 2016, 2) for a, r in classes]
    aged = pd.DataFrame(rows, columns=["year", "age", "count", "spawned_before"])
    return runs.drop(index=6), aged.assign(repeats_recorded=repeats)


def plain_density(p, runs, aged, record, ages, curve):
    """Year by year, from the tables, up to a constant."""
    normal, rows, scale = stats.norm.logpdf, runs.set_index("year"), record.scale
    born = {2000 - max(ages) + i: value for i, value in enumerate(p["log_recruits"])}
    share = dict(zip(born, softmax(p["age_means"] + p["tau"] * p["age_z"], axis=1), strict=True))
    total, stock = 0.0, {1999: np.exp(p["log_first_kelts"])}
    for t, year in enumerate(range(2000, 2016)):
        fish = [np.exp(born[year - a]) * share[year - a][i] for i, a in enumerate(ages)]
        if aged["spawned_before"].any():
            kelts = expit(p["logit_survival"] + p["survival_sd"] * p["kelt_z"][t])
            fish.append(kelts * stock[year - 1])
        run, row = sum(fish), rows.reindex([year]).iloc[0]
        h = expit(record.rate_centre[t] + record.rate_spread[t] * p["rate_z"][t])
        if year < 2003 or row["harvest"] == 0:
            h = row["exploitation"]
        if year >= 2003 and row["harvest"] > 0:
            total += stats.logistic.logpdf(logit(h))
            total += normal(np.log(row["harvest"] / scale), np.log(h * run), 0.15)
        else:
            total += normal(p["rate_z"][t])
        stock[year] = run * (1 - h)
        if year in rows.index:
            error = np.sqrt(np.log(1.04)) if year > 2011 else p["count_error"]
            total += normal(np.log(row["spawners"] / scale), np.log(stock[year]), error)
        if len(counts := aged["count"][aged["year"] == year].to_numpy()):
            total += min(1, 100 / counts.sum()) * counts @ np.log(np.array(fish) / run)

    alpha, peak, phi = np.exp(p["log_alpha"]), np.exp(p["log_peak"]), 2 * p["half_phi"] - 1
    s = np.array([stock[year] for year in born if year >= 2000])
    curves = {
        "ricker": alpha * s * np.exp(-s * alpha / (np.e * peak)),
        "beverton_holt": alpha * s / (1 + s * alpha / peak),
    }
    steps = np.tril(np.ones((len(s), len(s))))
    steps -= steps.mean(axis=0)
    lags = abs(np.subtract.outer(range(len(s)), range(len(s))))
    covariance = p["sigma"] ** 2 * phi**lags / (1 - phi**2) + p["walk_step"] ** 2 * steps @ steps.T
    later = [value for year, value in born.items() if year >= 2000]
    total += stats.multivariate_normal.logpdf(later, np.log(curves[curve]), covariance)
    total += normal(p["log_recruits"][: max(ages)], record.early_log_run, 0.7).sum()
    total += normal(p["log_first_kelts"], record.early_log_spawners, 0.7)
    total += normal(p["log_alpha"], 1.5) + normal(p["log_peak"]) + normal(p["logit_survival"], -1.5)
    total += stats.lognorm.logpdf(p["sigma"], 0.5, scale=0.35)
    total += stats.lognorm.logpdf(p["count_error"], 0.35, scale=0.15)
    total += stats.beta.logpdf(p["half_phi"], 3, 2) + normal(p["walk_step"], 0, 0.15)
    total += normal(p["tau"], 0, 0.5) + normal(p["survival_sd"], 0, 0.5)
    total += normal(p["age_z"]).sum() + normal(p["kelt_z"]).sum()
    total += normal(np.log(np.exp(p["age_means"]).sum()), 0, 0.1)
    return total + np.log(softmax(p["age_means"])).sum()


@pytest.mark.parametrize(
    ("ages", "repeats", "curve"), [((3, 4, 6), True, "ricker"), ((2,), False, "beverton_holt")]
)
def test_density_matches_a_plain_one(ages, repeats, curve):
    runs, aged = untidy_river(ages, repeats)
    record = record_of(runs, aged, layout_of(runs, aged))

    @jax.jit
    def density(z):
        point = constrain_fn(model, (record, ages, curve), {}, z)
        return point, log_density(model, (record, ages, curve), {}, point)[0]

    gaps = []
    for seed in range(4):
        with jax.enable_x64(True):
            start = starting_point(record, ages, np.random.default_rng(seed))
            point, ours = jax.device_get(density(start))
        gaps.append(ours - plain_density(point, runs, aged, record, ages, curve))
    assert np.ptp(gaps) < 1e-8


def test_process_slopes_match_automatic_ones():
    values = np.array([0.3, -0.2, 0.5]), np.eye(3) + 0.4
    automatic = jax.grad(
        lambda x, k: jax.scipy.stats.multivariate_normal.logpdf(x, 0 * x, k), (0, 1)
    )
    ours = jax.jit(jax.grad(log_normal_density, (0, 1)))(*values)
    for mine, theirs in zip(ours, jax.jit(automatic)(*values), strict=True):
        assert np.allclose(mine, theirs, atol=1e-6)


def test_the_walk_is_centred_on_the_broods_seen():
    assert np.allclose(centred_walk(6, np.array([1, 1, 1, 1, 0]))[:4].sum(axis=0), 0)
