"""What one river can yield, and its forecast."""

import pandas as pd

from finnock.messages import counted
from finnock.report.blocks import Blocks, Chart, Group, Paragraph, Table, paragraph
from finnock.report.tables import table
from finnock.report.wording import number, sentences, span, strong
from finnock.stock.pages import figures
from finnock.stock.pages.status import LIKELY, Tables

_METHOD_WORDS = {
    "integrated": "the integrated model, which allows for error in the counts",
    "pooled": "the curves pooled over rivers",
    "alone": "this river's curve alone",
}
_CURVES = {"ricker": "Ricker", "beverton_holt": "Beverton-Holt"}


def leading_fit(points: pd.DataFrame) -> pd.Series:
    """The fullest method that converged, or else the fullest."""
    order = points["method"].map(list(_METHOD_WORDS).index)
    return (
        points.assign(order=order)
        .sort_values(["converged", "order"], ascending=[False, True])
        .iloc[0]
    )


def not_converged(rows: pd.DataFrame) -> str:
    """For the caption of anything drawn from these rows."""
    failed = rows[~rows["converged"].astype(bool)]
    if failed.empty:
        return ""
    which = f" ({', '.join(failed['method'].unique())})" if "method" in failed else ""
    return strong(f"Not converged{which}: do not publish.")


def safe_harvest(harvest: pd.DataFrame) -> str:
    known = harvest.dropna(subset="p_above_limit")
    if known.empty:
        return ""
    safe = known[known["p_above_limit"] >= LIKELY]
    if safe.empty:
        return (
            "Even with no fishing it would be above its limit in only "
            f"{known['p_above_limit'].max():.0%} of years."
        )
    most = safe["harvest_rate"].max()
    allowed = f"kill at most {most:.0%} of the run" if most else "kill no fish"
    return f"To be above the limit in three years of four, {allowed}."


def greatest_yield(fit: pd.Series) -> str:
    return (
        f"By {_METHOD_WORDS[fit['method']]}, the yield is greatest with a stock of "
        f"{number(fit['s_msy'], 'auto')} ({span(fit['s_msy_low'], fit['s_msy_high'], 'auto')}), "
        f"when {fit['h_msy']:.0%} of the run ({span(fit['h_msy_low'], fit['h_msy_high'], '.0%')}) "
        "is killed."
    )


def _yield_sentences(own: Tables, fit: pd.Series) -> Paragraph | None:
    found = greatest_yield(fit)
    if not fit["converged"]:
        return Paragraph(
            sentences(strong("No fit converged, so there is no advice."), found), "alarm"
        )
    failing = fit["share_not_replacing"]
    return paragraph(
        found,
        safe_harvest(own["harvest"][own["harvest"]["method"] == fit["method"]]),
        strong("The broods are too few or too alike to fix that stock, so it rests on the prior.")
        * bool(fit["prior_led"]),
        f"There is a {failing:.0%} chance that it cannot replace itself even unfished."
        * bool(failing >= 0.025),
        "Error in the counts can make this method lean towards overfishing."
        * (fit["method"] != "integrated"),
    )


def _points(points: pd.DataFrame) -> Table:
    quantities = {
        "alpha": ("Recruits a spawner, when few", "auto"),
        "capacity": ("Stock if unfished", "auto"),
        "s_msy": ("Stock at greatest yield", "auto"),
        "h_msy": ("Share killed then", ".0%"),
    }
    worded = points.assign(curve=points["curve"].map(_CURVES))
    for name, (_, spec) in quantities.items():
        limits = zip(points[name], points[f"{name}_low"], points[f"{name}_high"], strict=True)
        worded[f"{name}_text"] = [f"{number(m, spec)} ({span(a, b, spec)})" for m, a, b in limits]
    columns = [
        *(("method", "Method"), ("curve", "Curve")),
        *((f"{name}_text", label) for name, (label, _) in quantities.items()),
        ("converged", "Converged"),
    ]
    caption = sentences("Of the median curve, with 95% limits.", not_converged(points))
    return table(worded, columns, "Reference points", caption)


def yields(own: Tables, name: str) -> Blocks:
    points, harvest = own["reference_points"], own["harvest"].dropna(subset="p_above_limit")
    if points.empty:
        return [paragraph(own["rivers"]["lacks_curve"].iloc[0])]
    fit = leading_fit(points)
    charts = [
        Chart(
            figures.stock_and_recruits(own["fitted_pairs"], own["curves"], fit["method"]),
            f"{name}: stock and recruits",
            sentences(
                f"Complete broods only. The band is that of the {fit['method']} curve.",
                not_converged(points),
            ),
        )
    ]
    if len(harvest):
        caption = sentences(
            "In the long run, with good and bad years and the doubt in the curve.",
            not_converged(points),
        )
        charts.append(
            Chart(
                figures.chance_by_harvest(harvest, LIKELY),
                f"{name}: harvest and the limit",
                caption,
            )
        )
    return [_yield_sentences(own, fit), Group(charts), _points(points)]


def hindcast_verdict(hindcast: pd.DataFrame) -> str:
    both = hindcast[hindcast["observed"] > 0].dropna(subset=["predicted", "naive"])
    if both.empty:
        return "There are too few years to test the forecast."
    model, naive = (
        (both[name] / both["observed"] - 1).abs().mean() for name in ("predicted", "naive")
    )
    same = number(model, ".0%") == number(naive, ".0%")
    verdict = (
        "The forecast did no better than “same as last year”."
        if same
        else "The forecast beat “same as last year”."
        if model < naive
        else "“Same as last year” beat the forecast."
    )
    held = both["observed"].between(both["low"], both["high"]).sum()
    return sentences(
        strong(verdict),
        f"Tried on {counted(len(both), 'past year')}, each from earlier years only, the forecast "
        "was off "
        f"by {model:.0%} on average and last year's run by {naive:.0%}. Its 95% limits held "
        f"{held} of them.",
    )


def forecasts(own: Tables, name: str) -> Blocks:
    forecast, hindcast = own["forecast"], own["hindcast"]
    if forecast.empty and hindcast.empty:
        return [paragraph(own["rivers"]["lacks_forecast"].iloc[0])]
    doubt = not_converged(forecast) or not_converged(hindcast)
    ahead = [
        f"The run of {row.year} is forecast at {number(row.run, 'auto')} "
        f"({span(row.run_low, row.run_high, 'auto')})."
        for row in forecast.head(1).itertuples()
    ]
    chart = Chart(
        figures.forecast_and_hindcast(own["abundance"], hindcast, forecast),
        f"{name}: runs and forecasts",
        sentences("Before harvest, with 95% limits.", doubt),
    )
    return [paragraph(*ahead, doubt, hindcast_verdict(hindcast)), chart]
