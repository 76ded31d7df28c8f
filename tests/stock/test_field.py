"""Against other people's published answers. Each set's SOURCE.md has the details."""

import pandas as pd
import pytest
from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.curves.least_squares import fit_least_squares
from finnock.stock.fits import pool_rivers
from finnock.stock.settings import Fitting


def test_utsjoki_matches_falkegards_probabilities(field):
    given = pd.read_csv(field / "utsjoki_target/gbm-nosizeclass-Uts.csv", sep=";")
    run, fished = given["VideoCount1SW"] * given["AvgSize1SW"], given["AssessMethod"] == 1
    runs = pd.DataFrame({"year": given["Year"], "catch": given["Catch"].where(fished)})
    for name, value, stem in (
        ("exploitation", (given["Catch"] / run).where(fished), "Expl"),
        ("spawners", run.mask(fished), "CountUnc"),
        ("eggs_per_spawner", given["FemProp1SW"], "FemProp"),
    ):
        runs[name] = value
        runs[f"{name}_low"] = value * given[f"{stem}Min"]
        runs[f"{name}_high"] = value * given[f"{stem}Max"]
    limits = "limit,limit_low,limit_high\n2059,1486,2972\n"
    tables, _ = assessed({"bounds": "range"}, runs=runs, limits=limits)
    published = pd.read_csv(field / "utsjoki_target/published.csv")["GBM_prob"]
    assert tables["status"]["p_above_limit"].to_numpy() == pytest.approx(published, abs=0.03)


def test_french_rivers_match_the_authors_draws(field):
    folder = field / "french_salmon"
    tables, _ = assessed(runs=folder / "egg_posteriors.csv", limits=folder / "limits.csv")
    both = tables["status"].merge(pd.read_csv(folder / "egg_posteriors.csv"), on=["river", "year"])
    assert len(both) == 72
    assert both["p_above_limit"].to_numpy() == pytest.approx(both["share_above_limit"], abs=0.02)


def test_the_oirs_table_is_read_in_millions(field):
    tables, _ = assessed(runs=field / "french_salmon/Table8_Oir.csv", limits="limit\n120000\n")
    assert tables["status"]["p_above_limit"].sum() == 37


def test_pink_salmon_give_back_their_returns_and_ogles_curve(field):
    path = field / "alaska_pink_salmon/PSalmonAK.csv"
    from_runs, _ = assessed(runs=path, ages="year,age,count\n1970,2,100\n")
    broods = from_runs["brood_table"].merge(pd.read_csv(path).dropna(subset="return"))
    assert (len(broods), broods["complete"].sum()) == (32, 30)
    assert broods["recruits"].to_numpy() == pytest.approx(broods["return"])
    for tables in (from_runs, assessed(pairs=path)[0]):
        fit = fit_least_squares(tables["fitted_pairs"], "ricker").iloc[0]
        assert [fit["alpha"], 1000 * fit["beta"]] == pytest.approx([2.84924, 0.0551667], rel=1e-5)


def test_european_rivers_pooled_by_latitude_match_parent_and_rivot(field):
    pytest.importorskip("numpyro")
    tables, _ = assessed(pairs=field / "european_salmon_pairs/pairs.csv")
    found = pool_rivers(tables, Fitting(), 1, Notes())
    published = pd.read_csv(field / "european_salmon_pairs/published.csv")
    both = found["reference_points"].merge(published, on=["river", "method"])
    assert len(both) == 13
    assert both["converged"].all()
    assert both["s_msy_x"].to_numpy() == pytest.approx(both["s_msy_y"], rel=0.15)
    assert both["h_msy_x"].to_numpy() == pytest.approx(both["h_msy_y"], abs=0.04)
    assert found["pooled_effects"]["slope"][0] == pytest.approx(0.20, rel=0.15)


def test_maalselv_in_three_size_classes_against_the_national_list(field):
    folder = field / "norway_rivers"
    classes = {"Small": "u3kg", "Mellom": "o3u7kg", "Stor": "o7kg"}
    runs = [
        {
            "path": str(folder / "Maalselv.csv"),
            "set": {"group": size},
            "columns": {
                "harvest": f"Laks_vekt_{weight}",
                "harvest_rate": f"Exp{size}Med",
                "harvest_rate_low": f"Exp{size}Min",
                "harvest_rate_high": f"Exp{size}Max",
                "eggs_per_spawner": f"PrHu{size}",
            },
        }
        for size, weight in classes.items()
    ]
    target = {"limit": "GBM", "limit_low": "GBM_lav", "limit_high": "GBM_hoy"}
    limits = {"path": str(folder / "elveliste.csv"), "columns": target}
    columns = {"river": "Vassdrag", "year": "Aar"}
    tables, _ = assessed({"runs": runs, "limits": limits, "columns": columns, "bounds": "range"})
    given = pd.read_csv(folder / "Maalselv.csv", sep=";")
    females = sum(
        given[f"Laks_vekt_{weight}"] * (1 / given[f"Exp{size}Med"] - 1) * given[f"PrHu{size}"]
        for size, weight in classes.items()
    )
    assert tables["abundance"]["eggs"].to_numpy() == pytest.approx(females, nan_ok=True)
    assert tables["status"]["limit"].to_numpy() == pytest.approx(5362, abs=1)
    assert tables["status"]["p_above_limit"].between(0.05, 0.95).any()
