"""The stock page, and its entry on the front page."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from finnock.messages import Note, counted, some
from finnock.report.blocks import (
    Block,
    Chart,
    Fold,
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
from finnock.report.tables import table
from finnock.report.wording import capitalised, sentences
from finnock.stock.pages.status import LIKELY, UNLIKELY, Tables, direction, latest, rows_of
from finnock.stock.pages.yields import greatest_yield, leading_fit, not_converged, yields
from finnock.stock.status.broods import FEWEST_BROODS

_ONLY_PAIRS = (
    "This study has only pairs of stock and recruits. Status, trend and forecasts need counts or "
    "catches, in stock.runs."
)


@dataclass(frozen=True)
class Extras:
    """`cards` and `names` are by river. `no_sampler` says what to install for the fits."""

    cards: Mapping[str, Mapping[str, Any]]
    names: Mapping[str, str]
    no_sampler: str = ""

    def doubted(self) -> list[str]:
        return [river for river, card in self.cards.items() if card["doubts"]]

    def name(self, river: str) -> str:
        return self.names.get(river.casefold(), river)


def _has_only_pairs(tables: Tables) -> bool:
    return tables["abundance"].empty


def _finding_from_pairs(tables: Tables, extras: Extras) -> str:
    rivers = tables["rivers"]
    if not rivers["alone"].any():
        return f"There is no curve: that needs {FEWEST_BROODS} broods from one river."
    if extras.no_sampler:
        return "The only curves are those by least squares, in least_squares.csv."
    points = tables["reference_points"]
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
    )


def _question(tables: Tables, species: str) -> str:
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
    if _has_only_pairs(tables):
        return _finding_from_pairs(tables, extras)
    last = latest(tables["status"])
    rivers = tables["rivers"]["river"]
    if len(rivers) == 1:
        card = extras.cards[rivers.iloc[0]]
        answer = card["status"] if len(last) else sentences(card["trend"], card["status"])
        return f"{extras.name(rivers.iloc[0])}: {answer}"
    if last.empty:
        return (
            f"None of the {len(rivers)} rivers has both eggs and a conservation limit, so there "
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
    listed = " ".join(
        f"{label}: {some(group, 6)}." for label, group in groups.items() if len(group)
    )
    return (
        f"{when}, {len(groups['Likely above the limit'])} of {counted(len(last), 'river')} had at "
        f"least a 75% chance of making the limit. {listed}"
    )


def _status_chart(river: str, extras: Extras) -> Chart | None:
    card = extras.cards[river]
    title = f"{extras.name(river)}: eggs against the limit"
    return Chart(card["figure"], title, card["caption"]) if card["figure"] else None


def leading_river(tables: Tables) -> str:
    """The river least likely to be above its limit; or else the first with eggs, or the first."""
    last = latest(tables["status"]).sort_values("p_above_limit", kind="stable")
    candidates = pd.concat([last["river"], tables["status"]["river"], tables["rivers"]["river"]])
    return str(candidates.iloc[0])


def _river_rows(tables: Tables, extras: Extras) -> pd.DataFrame:
    last = latest(tables["status"]).set_index("river")
    last["share"] = last["eggs"] / last["limit"]
    trend = tables["trend"].dropna(subset="lambda").set_index("river")
    trend["change"] = trend["lambda"] - 1
    trend["verdict"] = [direction(row) for _, row in trend.iterrows()]
    rows = tables["rivers"][["river"]]
    rows = rows.join(last[["year", "p_above_limit", "share"]], on="river")
    rows = rows.join(trend[["years", "change", "verdict"]], on="river")
    is_doubted = rows["river"].isin(extras.doubted())
    for column in ("p_above_limit", "share", "change"):
        rows[column] = rows[column].mask(is_doubted)
    rows["verdict"] = rows["verdict"].astype(object).mask(is_doubted, "in doubt")
    anchors = [f"#river-{number}" for number in range(1, len(rows) + 1)]
    return rows.assign(name=rows["river"].map(extras.name), anchor=anchors)


def _rivers(tables: Tables, extras: Extras) -> Table:
    rows = _river_rows(tables, extras)
    columns = [
        ("name", "River"),
        ("year", "Year", ".0f"),
        ("share", "Eggs over limit", ".0%"),
        ("p_above_limit", "Chance above", "chance"),
        ("years", "Years counted", ".0f"),
        ("change", "Yearly change", "+.1%"),
        ("verdict", "Trend"),
    ]
    links = dict(zip(rows["name"], rows["anchor"], strict=True))
    caption = "A dash is something that the river's inputs do not allow, or that a warning doubts."
    return table(rows, columns, "The rivers", caption, links)


def _yearly_tables(status: pd.DataFrame, broods: pd.DataFrame, name: str) -> Fold | None:
    blocks = []
    if len(status):
        egg_columns = [
            ("year", "Year", "d"),
            ("eggs", "Eggs", "auto"),
            ("eggs_low", "Low", "auto"),
            ("eggs_high", "High", "auto"),
            ("p_above_limit", "Chance above", "chance"),
        ]
        blocks.append(table(status, egg_columns, f"{name}: eggs"))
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


def _broods_given(river_tables: Tables) -> str:
    broods = counted(len(river_tables["fitted_pairs"]), "brood")
    return sentences(f"It has {broods} to fit.", river_tables["rivers"]["lacks_curve"].iloc[0])


def _is_about_rivers(note: Note) -> bool:
    """Whether it belongs in rivers' own sections, as it names one or only rows of theirs."""
    is_of_rows = all(place.rows and place.subject for place in note.places)
    return bool(note.subject or (note.places and is_of_rows))


def _warnings(shell: Shell, river: str | None) -> list[str]:
    """One river's own, or with None those of the whole study."""
    notes = [note for note in shell.notes if _is_about_rivers(note) == (river is not None)]
    return replace(shell, notes=tuple(notes)).texts("warning", river)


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
    if _has_only_pairs(tables):
        if extras.no_sampler:
            return Section(name, [*blocks, paragraph(_broods_given(river_tables))], anchor)
        return Section(name, [*blocks, *yields(river_tables, name)], anchor)

    # The top of the page already has an only river's status, and the leading river's chart.
    status = card["status"] if len(tables["rivers"]) > 1 else ""
    blocks.append(paragraph(status, card["trend"]))
    if river != leading_river(tables):
        blocks.append(_status_chart(river, extras))
    if not extras.no_sampler:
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


def stock_page(tables: Tables, shell: Shell, extras: Extras) -> Page:
    rivers = tables["rivers"]["river"]
    shell = shell.with_names({river: extras.name(river) for river in rivers})
    blocks: list[Block | None] = [Paragraph(finding(tables, extras, bool(shell.doubts())), "lead")]
    if _has_only_pairs(tables):
        blocks.append(Paragraph(_ONLY_PAIRS))
    else:
        blocks.append(_status_chart(leading_river(tables), extras))
        if len(rivers) > 1:
            blocks.append(_rivers(tables, extras))
    if extras.no_sampler:
        alarm = f"There are no reference points or forecasts. {extras.no_sampler}"
        blocks.append(Paragraph(alarm, "alarm"))
    blocks.append(remarks("Warnings", _warnings(shell, None)))
    for index, river in enumerate(rivers, 1):
        blocks.append(_river(index, river, tables, extras, shell))
    if not extras.no_sampler:
        blocks.append(_covariates(tables["pooled_effects"]))
    blocks.append(remarks("How the input was read", shell.texts("info"), "remarks", opened=False))
    # A doubt about an only river is one about the page's answer.
    subject = rivers.iloc[0] if len(rivers) == 1 else None
    return Page("Stock", _question(tables, shell.species("")), blocks, subject=subject)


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
    if _has_only_pairs(tables):
        return entry("Stock", answer, chart, {"Yield": "stock.html"}, shell)
    columns = [("p_above_limit", "Chance above the limit", "chance"), ("verdict", "Trend")]
    caption = "The chance of being above the conservation limit is for the last year counted."
    return entry("Stock", answer, chart, links, shell) | river_rows(
        rows.assign(link="stock.html" + rows["anchor"]), columns, caption
    )
