"""The stock page, and its entry on the front page."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from finnock.messages import Note, counted, some
from finnock.report.blocks import (
    Block,
    Chart,
    Fold,
    Group,
    Page,
    Paragraph,
    Section,
    Table,
    paragraph,
    remarks,
)
from finnock.report.caveats import provisional
from finnock.report.overview import entry, river_rows
from finnock.report.shell import Shell
from finnock.report.sketch_axes import HALF_PAGE
from finnock.report.tables import table
from finnock.report.wording import capitalised, phrase, sentences
from finnock.stock.pages import figures, forecasts, smolts
from finnock.stock.pages.river_files import FOLDER, MOST_ON_ONE_PAGE
from finnock.stock.pages.status import LIKELY, UNLIKELY, Tables, direction, latest, rows_of
from finnock.stock.pages.yields import (
    ALONE_COVERAGE,
    greatest_yield,
    leading_fit,
    not_converged,
    yields,
)
from finnock.stock.settings import Forecasting
from finnock.stock.status.broods import FEWEST_BROODS
from finnock.stock.status.limits import measure_of
from finnock.stock.uncertain import with_limits

_ONLY_PAIRS = (
    "There are only pairs of stock and recruits. Status and forecasts need counts or "
    "catches, in stock.runs."
)


@dataclass(frozen=True)
class Extras:
    """`cards` and `names` are by river. `no_sampler` says what to install for the fits."""

    cards: Mapping[str, Mapping[str, Any]]
    names: Mapping[str, str]
    no_sampler: str = ""
    forecasting: Forecasting = field(default_factory=Forecasting)

    def doubted(self) -> list[str]:
        return [river for river, card in self.cards.items() if card["doubts"]]

    def name(self, river: str) -> str:
        return self.names.get(river.casefold(), river)


def _has_only_pairs(tables: Tables) -> bool:
    return tables["abundance"].empty and not _has_only_smolts(tables)


def _has_only_smolts(tables: Tables) -> bool:
    if not len(tables.get("smolt_runs", ())):
        return False
    return tables["abundance"].empty and tables["fitted_pairs"].empty


def _finding_from_smolts(tables: Tables, extras: Extras) -> str:
    trends = tables["river_or_sea"].iloc[0]
    first = phrase(f"{extras.name(trends['river'])}: ", smolts.finding(trends))
    return sentences(first, "The other rivers follow." if len(tables["rivers"]) > 1 else "")


def _finding_from_pairs(tables: Tables, extras: Extras) -> str:
    rivers = tables["rivers"]
    if not rivers["alone"].any():
        return f"There is no curve: that needs {FEWEST_BROODS} broods from one river."
    points = tables["reference_points"]
    if points.empty:
        return "The only curves are those by least squares, in least_squares.csv."
    converged = points[points["converged"]]
    if converged.empty:
        return "No fit converged, so there is no advice."
    if len(rivers) > 1:
        return (
            f"There is a curve, with the stock that gives the greatest yield, for "
            f"{converged['river'].nunique()} of the {len(rivers)} rivers."
        )
    fit = leading_fit(converged)
    return sentences(
        f"{extras.name(fit['river'])}: {greatest_yield(fit)}",
        "That rests on the prior." if fit["prior_led"] else "",
        ALONE_COVERAGE if fit["method"] == "alone" else "",
    )


def _question(tables: Tables, species: str) -> str:
    if _has_only_smolts(tables):
        return "How many smolts go to sea?"
    several = len(tables["rivers"]) > 1
    if _has_only_pairs(tables):
        subject = "the rivers" if several else "the river"
        return (
            f"What can the {species} of {subject} yield?"
            if species
            else f"What can {subject} yield?"
        )
    for_species = f" for {species}" if species else ""
    if several:
        return f"Are the rivers making their conservation limits{for_species}?"
    return f"Is the river making its conservation limit{for_species}?"


def finding(tables: Tables, extras: Extras, in_doubt: bool = False) -> str:
    """Doubted rivers are set apart, unless the whole answer is `in_doubt` and will say so."""
    if _has_only_smolts(tables):
        return _finding_from_smolts(tables, extras)
    if _has_only_pairs(tables):
        return _finding_from_pairs(tables, extras)
    last = latest(tables["status"])
    rivers = tables["rivers"]["river"]
    if len(rivers) == 1:
        card = extras.cards[rivers.iloc[0]]
        answer = card["status"] if len(last) else sentences(card["trend"], card["status"])
        if len(tables["advice"]):
            answer = sentences(answer, forecasts.decision(tables["advice"].iloc[0]))
        return phrase(f"{extras.name(rivers.iloc[0])}: ", answer)
    if last.empty:
        return (
            f"None of the {len(rivers)} rivers has both a count and a limit in its unit, so there "
            "is no status."
        )
    is_doubted = last["river"].isin([] if in_doubt else extras.doubted())
    chance = last["p_above_limit"].mask(is_doubted)
    names = last["river"].map(extras.name)
    groups = {
        "Likely above the limit": names[chance >= LIKELY],
        "Too close to call": names[(chance < LIKELY) & (chance >= UNLIKELY)],
        "Likely below": names[chance < UNLIKELY],
        "Not yet a finding, as a warning doubts it": names[is_doubted],
    }
    years = last["year"].unique()
    when = f"In {years[0]}" if len(years) == 1 else "In their latest years"
    is_overview = len(rivers) > MOST_ON_ONE_PAGE
    listed = " ".join(
        f"{label}: {len(group) if is_overview else some(group, 6)}."
        for label, group in groups.items()
        if len(group)
    )
    return (
        f"{when}, {len(groups['Likely above the limit'])} of {counted(len(last), 'river')} had at "
        f"least a 75% chance of making the limit. {listed}"
    )


def _status_charts(river: str, river_tables: Tables, extras: Extras) -> Chart | Group | None:
    """The status by year, and beside it next year's decision where there is one."""
    card = extras.cards[river]
    name = extras.name(river)
    status = river_tables["status"]
    title = f"{name}: {measure_of(status)} against the limit"
    if river_tables["advice"].empty:
        return Chart(card["figure"], title, card["caption"]) if card["figure"] else None
    by_year = Chart(figures.eggs_by_year(status, HALF_PAGE), title, card["caption"])
    return Group([by_year, forecasts.decision_chart(river_tables, name)])


def own_pages(rivers: pd.DataFrame) -> dict[str, str]:
    """Each river's file name, where there are too many for one page; otherwise nothing."""
    if len(rivers) <= MOST_ON_ONE_PAGE:
        return {}
    return dict(zip(rivers["river"], rivers["file_stem"] + ".html", strict=True))


def _leading_fits(tables: Tables) -> pd.DataFrame:
    """By river, the fullest method that converged."""
    points = tables["reference_points"]
    fits = [leading_fit(rows) for _, rows in points[points["converged"]].groupby("river")]
    columns = ["river", "method", "s_msy", *with_limits("h_msy"), "prior_led"]
    return pd.DataFrame(fits, columns=columns).set_index("river")


def _all_rivers_chart(tables: Tables, extras: Extras) -> Chart | None:
    """Status if any river has one, or else trends, or else yields. Doubted rivers are left out."""
    chances = latest(tables["status"]).set_index("river")[["p_above_limit"]]
    changes = tables["trend"].set_index("river")[with_limits("lambda")] - 1
    harvests = _leading_fits(tables)[with_limits("h_msy")]
    choices = (
        (chances, "Chance above the limit", LIKELY, "In each river's last year. The line is 75%."),
        (changes, "Yearly change", 0, "With 95% limits. The line is no change."),
        (harvests, "Killed at greatest yield", 0, "As a share of the run, with 95% limits."),
    )
    for shares, label, reference, caption in choices:
        shown = shares.drop(extras.doubted(), errors="ignore").dropna()
        if len(shown):
            title = f"{counted(len(shown), 'river')}: {label.lower()}"
            figure = figures.rivers_ranked(shown, label, reference)
            left_out = "Rivers that a warning doubts are left out." if extras.doubted() else ""
            return Chart(figure, title, sentences(caption, "The table names the rivers.", left_out))
    return None


def leading_river(tables: Tables) -> str:
    """The river least likely to be above its limit; or else the first with eggs, or the first."""
    last = latest(tables["status"]).sort_values("p_above_limit", kind="stable")
    candidates = pd.concat([last["river"], tables["status"]["river"], tables["rivers"]["river"]])
    return str(candidates.iloc[0])


def _river_rows(tables: Tables, extras: Extras) -> pd.DataFrame:
    last = latest(tables["status"]).set_index("river")
    last["share"] = (last["spawners"] / last["limit_spawners"]).fillna(last["eggs"] / last["limit"])
    trend = tables["trend"].dropna(subset="lambda").set_index("river")
    trend["change"] = trend["lambda"] - 1
    trend["verdict"] = [direction(row) for _, row in trend.iterrows()]
    rows = tables["rivers"][["river"]]
    rows = rows.join(last[["year", "p_above_limit", "share"]], on="river")
    rows = rows.join(trend[["years", "change", "verdict"]], on="river")
    advice = tables["advice"].set_index("river").rename(columns={"p_above_limit": "p_next"})
    rows = rows.join(advice[["p_next", "harvest_allowed"]], on="river")
    next_runs = tables["forecast"].query("of == 'run'").groupby("river")["run"].first()
    rows = rows.join(next_runs, on="river")
    rows = rows.join(_leading_fits(tables)[["method", "s_msy", "h_msy", "prior_led"]], on="river")
    is_doubted = rows["river"].isin(extras.doubted())
    findings = ["p_above_limit", "share", "change", "run", "p_next", "harvest_allowed"]
    for column in (*findings, "s_msy", "h_msy"):
        rows[column] = rows[column].mask(is_doubted)
    rows["verdict"] = rows["verdict"].astype(object).mask(is_doubted, "in doubt")
    files = own_pages(tables["rivers"])
    if files:
        anchors = [f"{FOLDER}/{file}" for file in files.values()]
    else:
        anchors = [f"#river-{number}" for number in range(1, len(rows) + 1)]
    return rows.assign(name=rows["river"].map(extras.name), anchor=anchors)


def _rivers(tables: Tables, extras: Extras) -> Table:
    rows = _river_rows(tables, extras)
    columns = [
        ("name", "River"),
        ("year", "Year", ".0f"),
        ("share", "Share of limit", ".0%"),
        ("p_above_limit", "Chance above", "chance"),
        ("years", "Years counted", ".0f"),
        ("change", "Yearly change", "+.1%"),
        ("verdict", "Trend"),
        ("run", "Next run", ",.0f"),
        ("p_next", "Next chance, unfished", "chance"),
        ("harvest_allowed", "Can be killed", ",.0f"),
    ]
    if _has_only_pairs(tables):
        columns = [
            ("name", "River"),
            ("s_msy", "Stock at greatest yield", "auto"),
            ("h_msy", "Share killed then", ".0%"),
            ("method", "Method"),
            ("prior_led", "Rests on the prior"),
        ]
    columns = [column for column in columns if rows[column[0]].notna().any()]
    links = dict(zip(rows["name"], rows["anchor"], strict=True))
    caption = "A dash is something that the river's inputs do not allow, or that a warning doubts."
    if len(tables["advice"]):
        caption += (
            f" The fish that can be killed leave a {100 * extras.forecasting.assurance:g}% chance "
            f"of making the limit in the year after the last count. {forecasts.BAD_YEAR_AT_SEA}"
        )
    if _has_only_pairs(tables) and "alone" in set(rows["method"]):
        caption += f" The method “alone” takes one river's broods. {ALONE_COVERAGE}"
    return table(rows, columns, "The rivers", caption, links, most=len(rows)).unfolded()


def _yearly_tables(status: pd.DataFrame, broods: pd.DataFrame, name: str) -> Fold | None:
    blocks = []
    if len(status):
        measure = measure_of(status)
        status_columns = [
            ("year", "Year", "d"),
            (measure, capitalised(measure), "auto"),
            (f"{measure}_low", "Low", "auto"),
            (f"{measure}_high", "High", "auto"),
            ("p_above_limit", "Chance above", "chance"),
        ]
        blocks.append(table(status, status_columns, f"{name}: {measure}"))
    if len(broods):
        brood_columns = [
            ("year", "Brood", "d"),
            ("stock", "Spawners", "auto"),
            ("recruits", "Recruits", "auto"),
            ("complete", "Complete"),
        ]
        caption = "Recruits are counted once, before harvest."
        blocks.append(table(broods, brood_columns, f"{name}: broods", caption))
    return Fold("Year by year", blocks) if blocks else None


def _is_about_rivers(note: Note) -> bool:
    """Whether it belongs in rivers' own sections, as it names one or only rows of theirs."""
    is_of_rows = all(place.rows and place.subject for place in note.places)
    return bool(note.subject or (note.places and is_of_rows))


def _warnings(shell: Shell, river: str | None) -> list[str]:
    """One river's own, or with None those of the whole study."""
    notes = [note for note in shell.notes if _is_about_rivers(note) == (river is not None)]
    return replace(shell, notes=tuple(notes)).texts("warning", river)


def _river_warnings(shell: Shell) -> list[str]:
    return replace(shell, notes=tuple(filter(_is_about_rivers, shell.notes))).texts("warning")


def _river(index: int, river: str, tables: Tables, extras: Extras, shell: Shell) -> Section:
    river_tables = rows_of(tables, river)
    name = extras.name(river)
    anchor = f"river-{index}"
    card = extras.cards[river]
    is_doubted = bool(card["doubts"])
    blocks: list[Block | None] = [
        remarks("Warnings", _warnings(shell, river), opened=is_doubted),
        Paragraph(provisional(""), "alarm") if is_doubted else None,
    ]
    river_or_sea = None
    if len(river_tables["smolt_runs"]):
        opens_page = _has_only_smolts(tables) and river == tables["river_or_sea"]["river"].iloc[0]
        smolt_blocks = smolts.river_or_sea(river_tables, name, opens_page)
        if _has_only_smolts(river_tables):
            return Section(name, [*blocks, *smolt_blocks], anchor)
        river_or_sea = Section(smolts.QUESTION, smolt_blocks, level=3)
    if _has_only_pairs(tables):
        trend = paragraph(card["trend"]) if len(river_tables["trend"]) else None
        return Section(name, [*blocks, *yields(river_tables, name), trend, river_or_sea], anchor)

    # The top of the page already has an only river's status, and the leading river's chart.
    is_one_of_several = len(tables["rivers"]) > 1
    blocks.append(paragraph(card["status"] if is_one_of_several else "", card["trend"]))
    if is_one_of_several and len(river_tables["advice"]):
        blocks.append(paragraph(forecasts.decision(river_tables["advice"].iloc[0])))
    if river != leading_river(tables):
        blocks.append(_status_charts(river, river_tables, extras))
    blocks.append(river_or_sea)
    next_run = forecasts.forecasts(river_tables, name, extras.forecasting)
    blocks.append(Section("What will the next run be?", next_run, level=3))
    blocks.append(Section("What can it yield?", yields(river_tables, name), level=3))
    blocks.append(_yearly_tables(river_tables["status"], river_tables["brood_table"], name))
    return Section(name, blocks, anchor)


def _covariates(effects: pd.DataFrame) -> Section | None:
    if effects.empty:
        return None
    words = {
        "s_msy": "log of the stock at greatest yield",
        "h_msy": "logit of the share killed then",
    }
    columns = [
        ("covariate", "Covariate"),
        ("on", "Effect on"),
        ("slope", "For each unit", "auto"),
        ("slope_low", "Low", "auto"),
        ("slope_high", "High", "auto"),
    ]
    caption = sentences("From the pooled curves, with 95% limits.", not_converged(effects))
    worded = effects.assign(on=effects["parameter"].map(words))
    return Section(
        "What goes with a river's yield?", [table(worded, columns, "Covariates", caption)]
    )


def _opening(tables: Tables, extras: Extras) -> list[Block | None]:
    """What follows the answer in the first screen."""
    if own_pages(tables["rivers"]):
        listing = Section("How is each river doing?", [_rivers(tables, extras)], "rivers")
        return [_all_rivers_chart(tables, extras), listing]
    if _has_only_smolts(tables):
        first = tables["river_or_sea"]["river"].iloc[0]
        return [smolts.smolt_chart(rows_of(tables, first)["smolt_runs"], extras.name(first))]
    if _has_only_pairs(tables):
        return []
    river = leading_river(tables)
    charts = _status_charts(river, rows_of(tables, river), extras)
    if len(tables["rivers"]) > 1:
        return [charts, _rivers(tables, extras)]
    if tables["advice"].empty:
        return [charts]
    return [forecasts.decision_numbers(tables["advice"].iloc[0]), charts]


def stock_page(tables: Tables, shell: Shell, extras: Extras) -> Page:
    rivers = tables["rivers"]["river"]
    # A doubt about an only river is one about the page's answer.
    subject = rivers.iloc[0] if len(rivers) == 1 else None
    shell = shell.with_names({river: extras.name(river) for river in rivers})
    blocks: list[Block | None] = [Paragraph(finding(tables, extras, bool(shell.doubts())), "lead")]
    blocks += _opening(tables, extras)
    if extras.no_sampler and not _has_only_smolts(tables):
        alarm = f"There are no pooled or integrated fits. {extras.no_sampler}"
        blocks.append(Paragraph(alarm, "alarm"))
    blocks.append(remarks("Warnings", _warnings(shell, None)))
    if own_pages(tables["rivers"]):
        blocks.append(remarks("Warnings about single rivers", _river_warnings(shell), opened=False))
    else:
        for index, river in enumerate(rivers, 1):
            blocks.append(_river(index, river, tables, extras, shell))
    if _has_only_pairs(tables):
        blocks.append(Paragraph(_ONLY_PAIRS))
    if "pooled_effects" in tables:
        blocks.append(_covariates(tables["pooled_effects"]))
    blocks.append(remarks("How the input was read", shell.texts("info"), "remarks", opened=False))
    return Page("Stock", _question(tables, shell.species("")), blocks, subject=subject)


def river_page(river: str, tables: Tables, shell: Shell, extras: Extras) -> Page:
    """The page that a study of this river alone would have, with links back to all rivers."""
    seen = [note if note.level == "species" else note.as_seen_by(river) for note in shell.notes]
    river_shell = replace(shell, notes=tuple(note for note in seen if note))
    page = stock_page(rows_of(tables, river), river_shell, extras)
    nav = {"finnock report": "../../index.html", "All rivers": "../stock.html"}
    return replace(page, title=f"Stock: {extras.name(river)}", nav=nav)


def overview(tables: Tables, shell: Shell, page: Page, extras: Extras) -> dict[str, Any]:
    links = {"Status, yield and forecast": "stock.html"}
    chart = page.leading_chart
    rows = _river_rows(tables, extras)
    shell = shell.with_names(dict(zip(rows["river"], rows["name"], strict=True)))
    answer = finding(tables, extras, bool(shell.doubts()))
    if species := shell.species(""):
        answer = sentences(f"{capitalised(species)}.", answer)
    if len(rows) == 1 and extras.doubted() and not shell.doubts():
        answer = provisional(answer)
    if _has_only_smolts(tables):
        return entry("Stock", answer, chart, {"Smolts": "stock.html"}, shell)
    if _has_only_pairs(tables):
        return entry("Stock", answer, chart, {"Yield": "stock.html"}, shell)
    columns = [("p_above_limit", "Chance above the limit", "chance"), ("verdict", "Trend")]
    caption = "The chance of being above the conservation limit is for the last year counted."
    page_of_anchors = "" if own_pages(tables["rivers"]) else "stock.html"
    return entry("Stock", answer, chart, links, shell) | river_rows(
        rows.assign(link=page_of_anchors + rows["anchor"]), columns, caption
    )
