"""Which barriers to remove: for adults, for connectivity, and for a budget."""

from collections.abc import Mapping

import pandas as pd

from finnock.bullhead.inputs.network import Network, habitat_column
from finnock.bullhead.outlook.removals import HELPS, PROBABILITY_FACTORS, UNCLEAR
from finnock.bullhead.pages import barrier_figures
from finnock.bullhead.settings import Removals
from finnock.messages import counted, some
from finnock.report.blocks import Chart, Group, Paragraph, Section, paragraph
from finnock.report.tables import table
from finnock.report.wording import code, number, phrase, sentences, span, strong

Tables = Mapping[str, pd.DataFrame]
_MOST_STARRED = 6
_MOST_DRAWN = 12
_CLEAR_FIRST = 0.75  # the share of the draws that a clear winner takes
_LEAST_GAIN = 1e-9  # less is rounding
_BARRIER = [("label", "Barrier"), ("kind", "Kind")]


def labelled(removals: pd.DataFrame) -> pd.DataFrame:
    below = removals["downstream"].where(removals["downstream"] != "", "the sea")
    return removals.assign(label=removals["upstream"].astype(str) + " to " + below.astype(str))


def _named(barrier: pd.Series) -> str:
    lower = barrier["downstream"] or "the sea"
    return f"the {barrier['kind'] or 'barrier'} between {barrier['upstream']} and {lower}"


def _by_connectivity(removals: pd.DataFrame) -> pd.DataFrame:
    gaining = removals[["dci_gain", "dci_diadromous_gain"]].max(axis=1) > _LEAST_GAIN
    useful = removals[removals["removable"].astype(bool) & gaining]
    return useful.sort_values(["dci_gain", "dci_diadromous_gain"], ascending=False)


def recommended_removals(tables: Tables) -> pd.DataFrame:
    removals = tables["removals"]
    if tables["population"].empty:
        return _by_connectivity(removals).head(_MOST_STARRED)
    helping = (removals["verdict"] == HELPS) & removals["removable"].astype(bool)
    return removals[helping].head(_MOST_STARRED)


def _connectivity_finding(removals: pd.DataFrame, indices: pd.Series) -> str:
    if removals["dci_gain"].isna().all():
        return "What each removal would reconnect was not worked out: the braid is too large."
    ranked = _by_connectivity(removals)
    if ranked.empty:
        return "No single removal would reconnect any habitat."
    best = ranked.iloc[0]
    if best["dci_gain"] > _LEAST_GAIN:
        where = "within the river"
        now = indices["dci_potamodromous"]
        gain = best["dci_gain"]
    else:
        where = "from the sea"
        now = indices["dci_diadromous"]
        gain = best["dci_diadromous_gain"]
    return (
        f"Removing {_named(best)} reconnects most: connectivity {where} would rise from "
        f"{now:.1f} to {now + gain:.1f}, out of 100."
    )


def barriers_are_recorded(tables: Tables) -> bool:
    """Patches alone say nothing of barriers, which is not to say that there are none."""
    return not tables["links"].empty or bool(tables["patches"]["outlet_passability"].notna().any())


def finding(tables: Tables) -> str:
    removals = tables["removals"]
    recommended = recommended_removals(tables)
    if removals.empty:
        if barriers_are_recorded(tables):
            return "The network has no barriers."
        return "No links or passabilities were read, so nothing is known of the barriers."
    by_index = _connectivity_finding(removals, tables["connectivity"].iloc[0])
    if tables["population"].empty:
        return by_index
    if recommended.empty:
        return sentences(strong("No removal clearly adds adults."), by_index)
    best = recommended.iloc[0]
    if best["first_place_share"] >= _CLEAR_FIRST:
        advice = f"Remove {_named(best)} first."
    else:
        advice = f"No barrier is clearly first, but removing {_named(best)} would help."
    return sentences(
        strong(advice),
        f"It adds {number(best['adults_change'], '.1%')} to the adults "
        f"({span(best['adults_change_low'], best['adults_change_high'], '.1%')}) if patches are "
        f"sometimes wiped out, and {number(best['adults_change_no_catastrophes'], '.1%')} if "
        "never.",
    )


def barrier_map(tables: Tables) -> Chart:
    network = Network.from_tables(tables["patches"], tables["links"])
    why = "reconnects most" if tables["population"].empty else "worth removing"
    return Chart(
        barrier_figures.barrier_map(network, tables["removals"], recommended_removals(tables), why),
        "The network and its barriers",
        "Water flows from left to right, and distances are not to scale.",
    )


def adults_section(tables: Tables, settings: Removals) -> Section | None:
    removals = labelled(tables["removals"])
    risk = settings.catastrophes
    simulated = removals.dropna(subset="adults_change")
    if simulated.empty:
        return None
    now = tables["population"].iloc[0]
    helpful = (simulated["verdict"] == HELPS).sum()
    unclear = (simulated["verdict"] == UNCLEAR).sum()
    answer = paragraph(
        f"Of {counted(len(simulated), 'removal')} simulated, {helpful} would clearly help, and "
        f"{unclear} would have no clear effect.",
        "Removal helps where it lets fish back into good habitat that is empty or can be emptied. "
        "It does little between full patches, and can cost a little by leading fish into a poor "
        "one.",
        f"As the network is, {now['occupied']:.0%} of its area holds adults, and the chance that "
        f"it is extinct in 100 years is {number(now['extinction'], 'chance')}.",
    )
    selection = ""
    inland_barriers = (removals["downstream"] != "").sum()
    if len(simulated) < inland_barriers:
        selection = (
            f"Only the most promising of {len(removals):,} barriers were simulated: those that "
            "hold back most fish from a stretch that is short of adults, beside one that is well "
            "filled."
        )
    lowest, highest = (risk.probability * factor for factor in PROBABILITY_FACTORS)
    caption = sentences(
        f"Means of years 51 to 100. It is an assumption that each year a patch has a "
        f"{100 * risk.probability:g}% chance of losing {risk.mortality:.0%} of its fish. The 95% "
        f"limits let that run from {100 * lowest:g}% to {100 * highest:g}%, with an error of "
        f"{settings.density_error:.0%} in the densities. Genes, invaders and disease are left out.",
        selection,
    )
    columns = [
        *_BARRIER,
        ("adults_change", "Adults", "+.2%"),
        ("adults_change_low", "Low", "+.2%"),
        ("adults_change_high", "High", "+.2%"),
        ("first_place_share", "Comes first", ".0%"),
        ("adults_change_no_catastrophes", "No catastrophes", "+.2%"),
        ("verdict", "Verdict"),
    ]
    if not simulated["removable"].all():
        columns.append(("removable", "Can go"))
    blocks = [
        answer,
        Chart(barrier_figures.adults_gained(simulated[:_MOST_DRAWN]), "Adults gained", caption),
        table(simulated, columns, "Each removal", "“Comes first” is its share of the draws won."),
    ]
    return Section("Which removal adds most adults?", blocks)


def connectivity_section(tables: Tables) -> Section | None:
    removals = labelled(tables["removals"])
    indices = tables["connectivity"].iloc[0]
    if removals.empty:
        return None
    meaning = (
        "The index is the chance in 100 that a fish can get from one random spot to another and "
        "back (potamodromous), or from the sea to one (diadromous). It weighs habitat by its "
        f"{habitat_column(tables['patches']).split('_')[0]}, and knows nothing of its quality."
    )
    columns = [
        *_BARRIER,
        ("pass_down", "Passable down", ".2f"),
        ("pass_up", "Passable up", ".2f"),
        ("dci_rank", "Rank", ".0f"),
        ("dci_gain", "Within the river", "+.2f"),
        ("dci_diadromous_gain", "From the sea", "+.2f"),
    ]
    if removals["cost"].notna().any():
        columns.append(("cost", "Cost", "auto"))
    best = _by_connectivity(removals)[:_MOST_DRAWN]
    chart = None
    if len(best):
        figure = barrier_figures.connectivity_gained(best)
        chart = Chart(figure, "Connectivity gained", "By one removal.")
    blocks = [
        paragraph(_connectivity_finding(removals, indices), meaning),
        chart,
        table(removals.sort_values("dci_rank"), columns, "Each barrier", "Gains are in points."),
    ]
    return Section("Which removal reconnects most river?", blocks)


def budget_section(tables: Tables) -> Section | None:
    heading = "What is the best use of a budget?"
    portfolios = tables["portfolios"]
    indices = tables["connectivity"].iloc[0]
    total_habitat = indices["habitat"]
    if tables["removals"].empty:
        return None
    if portfolios.empty:
        braided = "That needs a tree, and this network is braided."
        uncosted = phrase("Give the barriers a ", code("cost"), ", and set ", code("budgets"), ".")
        return Section(heading, [Paragraph(braided if indices["braided"] else uncosted)])
    names = [
        some(filter(None, listed.split(";")), 10) or "none" for listed in portfolios["barriers"]
    ]
    shown = portfolios.assign(names=names, share=portfolios["habitat"] / total_habitat)
    last = shown.iloc[-1]
    unit = "m" if habitat_column(tables["patches"]) == "length_m" else "m²"
    answer = paragraph(
        f"With {number(last['budget'], 'auto')}, removing {counted(int(last['count']), 'barrier')} "
        f"takes the habitat that fish reach from the sea from {indices['dci_diadromous']:.0f}% to "
        f"{last['share']:.0%}. Barriers in a row are worth more together, so a larger budget's "
        "set need not hold a smaller one's."
    )
    columns = [
        ("budget", "Budget", "auto"),
        ("cost", "Cost", "auto"),
        ("habitat", f"Habitat ({unit})", "auto"),
        ("names", "Barriers below these patches"),
    ]
    chart = Chart(
        barrier_figures.habitat_for_money(tables["habitat_curve"], portfolios, total_habitat),
        "Habitat against money",
        "Each step is the best set for its cost. A budget between steps may buy a little more.",
    )
    caption = "A barrier with no cost stays. Habitat counts by the chance of getting to it."
    return Section(heading, [answer, Group([chart, table(shown, columns, "Portfolios", caption)])])
