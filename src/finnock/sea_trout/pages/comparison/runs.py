"""The rivers' life cycles and fishing rules side by side."""

import pandas as pd

from finnock.messages import counted
from finnock.report.blocks import Blocks, Chart, Paragraph, Section, paragraph
from finnock.report.tables import shaded, table
from finnock.sea_trout.pages.figures.river_map import river_map
from finnock.sea_trout.pages.figures.run import rivers_side_by_side
from finnock.sea_trout.pages.parts import RIVER, Tables, plate_links
from finnock.sea_trout.pages.run_wording import (
    ASSUMES,
    HALF_THE_CATCH,
    MEASURE_WORDS,
    NAMES,
    WHITLING_UNSEEN,
    legal_sizes,
    limit_columns,
    simplest_good_limit,
    with_limits,
)
from finnock.sea_trout.settings import RunSettings

_PANELS = {
    "generation_time": "Generation time (years)",
    "eggs_whitling": "Eggs: whitling (%)",
    "eggs_sea_winter": "Eggs: other first spawners (%)",
    "eggs_repeat": "Eggs: repeat spawners (%)",
}
_STEPS = {
    "elasticity_freshwater": "Fresh water",
    "elasticity_whitling": "Whitling",
    "elasticity_sea_winter": "Sea winters",
    "elasticity_first_spawn": "First spawning",
    "elasticity_repeat_spawn": "Repeat spawning",
}


def finding(tables: Tables) -> str:
    """The range of the rivers, which is no ranking of how well they do."""
    run = tables["run"].dropna(subset="generation_time")
    if run.empty:
        return "No river has enough usable fish for its life cycle to be estimated."
    if len(run) == 1:
        only = run.iloc[0]
        repeats = f" Repeat spawners lay {with_limits(only, 'eggs_repeat', '.0%')} of the eggs."
        return f"A generation takes {with_limits(only, 'generation_time', '.1f')} years." + (
            repeats if only["eggs_repeat"] > 0 else ""
        )
    years, repeats = run["generation_time"], run["eggs_repeat"].dropna()
    text = f"In {len(run)} rivers, a generation takes {years.min():.1f} to {years.max():.1f} years."
    if repeats.any():
        text += f" Repeat spawners lay {repeats.min():.0%} to {repeats.max():.0%} of the eggs."
    return text


def leading_chart(tables: Tables, level: float) -> Chart:
    run = tables["run"]
    unsplit = {} if run["marks_recorded"].any() else {"eggs_sea_winter": "Eggs: other fish (%)"}
    return Chart(
        rivers_side_by_side(run, run["river"].tolist(), _PANELS | unsplit),
        "How the runs live",
        f"With {level:.0%} limits. Generation time is the mean age of mothers. Whitling come back "
        "to spawn without a winter at sea.",
    )


def where(tables: Tables) -> Section | None:
    places = tables["river_places"].merge(
        tables["run"].dropna(subset="generation_time"), on="river"
    )
    if len(places) < 2:
        return None
    caption = "From the latitudes and longitudes of the river covariates. Coasts are not drawn."
    return Section("Where are the rivers?", [Chart(river_map(places), "Map", caption)], "map")


def life_cycles(tables: Tables) -> Section:
    run = tables["run"]
    columns = [
        *(RIVER, ("n", "Fish", ",d"), ("years", "Years", "d")),
        *limit_columns("generation_time", "Generation (years)", ".2f"),
        *((name, label, ".2f") for name, label in _STEPS.items()),
        ("return_all", "Spawn again", ".0%"),
        ("worst_shortfall", "Short after a lost year", ".0%"),
    ]
    caption = (
        "Click a river for its plate, or a heading to sort. The five middle columns are "
        "elasticities. Return rates hold for a steady run."
    )
    lead = "An elasticity is the share of a run's growth that rests on one kind of step in life."
    blocks = [
        paragraph(lead, ASSUMES),
        Chart(rivers_side_by_side(run, run["river"].tolist(), _STEPS), "Elasticities"),
        table(run, columns, "Life cycles", caption, plate_links(tables["rivers"])),
    ]
    return Section("Which part of life matters most?", blocks, "life-cycles")


def advised(best: pd.DataFrame) -> pd.DataFrame:
    halves = best[best["catch_share"] == HALF_THE_CATCH].groupby(["river", "measure"], sort=False)
    rules = [simplest_good_limit(rivals) for _, rivals in halves]
    return pd.DataFrame(rules, columns=best.columns).assign(sizes=[legal_sizes(r) for r in rules])


def fishing_compared(tables: Tables, settings: RunSettings) -> Section:
    rivers, frontier, scenarios = tables["rivers"], tables["run_frontier"], tables["run_scenarios"]
    chosen = advised(tables["run_size_limits"])
    wide = frontier.loc[frontier["kind"] == "none", ["river", "eggs_change"]]
    columns, tallies = [RIVER, ("eggs_change", "Eggs, no limit", "+.0%")], []
    panels = {"eggs_change": "No limit (%)"}
    for measure, words in MEASURE_WORDS.items():
        own = chosen[chosen["measure"] == measure].set_index("river")
        found = own[["sizes", "eggs_change", "eggs_change_low", "eggs_change_high"]]
        ends = ("", "_low", "_high")
        found.columns = [f"sizes_by_{measure}", *(f"eggs_change_by_{measure}{end}" for end in ends)]
        wide = wide.join(found, on="river")
        panels[f"eggs_change_by_{measure}"] = f"Half the catch {words} (%)"
        columns += [
            (f"sizes_by_{measure}", f"Keep, {words}"),
            (f"eggs_change_by_{measure}", "Eggs", "+.0%"),
        ]
        kinds = [
            f"a {kind} in {counted(n, 'river')}" for kind, n in own["kind"].value_counts().items()
        ]
        tallies += [
            f"For half the catch {words}, the limit to choose is {', '.join(kinds)}."
        ] * bool(kinds)
    caption = (
        f"With {settings.slot_map.harvest_rate:.0%} of the run caught: the simplest limit that is "
        "not clearly worse than the best, and the change in eggs. The plates give their limits."
    )
    blocks: Blocks = [
        paragraph(*tallies, WHITLING_UNSEEN if tables["run"]["eggs_whitling"].any() else ""),
        Chart(
            rivers_side_by_side(wide, wide["river"].tolist(), panels),
            "Change in eggs",
            "Without a size limit, and under the limit to choose for each kind of catch.",
        ),
        table(wide, columns, "Size limits", caption, plate_links(rivers)),
    ]
    if len(scenarios):
        grid = scenarios.pivot(index="river", columns="scenario", values="eggs_change")
        grid = grid.loc[wide["river"], scenarios["scenario"].unique()]
        blocks = [
            *blocks,
            shaded(grid, "Change in eggs under your rules", "", "+.0%", "River", power=1),
        ]
    return Section("Which size limit keeps the most eggs?", blocks, "fishing")


def covariates_related(tests: pd.DataFrame) -> Section | None:
    if tests.empty:
        return None
    tests = tests.assign(response=tests["response"].map(NAMES))
    clear = [
        f"Rivers with higher {row.covariate.replace('_', ' ')} have a "
        f"{'higher' if row.spearman > 0 else 'lower'} {row.response}."
        for row in tests[tests["p_adjusted"] < 0.05].itertuples()
    ]
    columns = [
        *(("covariate", "Covariate"), ("response", "Against"), ("rivers", "Rivers", "d")),
        *(("slope", "Slope", "auto"), ("spearman", "Rank correlation", "+.2f")),
        *(("p", "p", "p"), ("p_adjusted", "p, allowing for all tests", "p")),
    ]
    lead = (
        " ".join(clear)
        or "No covariate goes with the life cycle more clearly than chance would explain."
    )
    caution = "Neighbouring rivers are not independent, and a correlation is not a cause."
    blocks = [Paragraph(f"{lead} {caution}"), table(tests, columns, "River covariates")]
    return Section("What goes with a river's way of life?", blocks, "covariates")
