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
_NOTABLE_CHANCE = 0.025  # from here on, the reference points' lower limits are 0


def leading_fit(points: pd.DataFrame) -> pd.Series:
    """The fullest method that converged, or else the fullest."""
    fullest_first = list(_METHOD_WORDS)
    ranked = points.assign(order=points["method"].map(fullest_first.index))
    return ranked.sort_values(["converged", "order"], ascending=[False, True]).iloc[0]


def not_converged(rows: pd.DataFrame) -> str:
    """For the caption of anything drawn from these rows."""
    failed = rows[~rows["converged"].astype(bool)]
    if failed.empty:
        return ""
    which = f" ({', '.join(failed['method'].unique())})" if "method" in failed else ""
    return strong(f"Not converged{which}: do not publish.")


def safe_harvest(harvest: pd.DataFrame) -> str:
    judged = harvest.dropna(subset="p_above_limit")
    if judged.empty:
        return ""
    safe = judged[judged["p_above_limit"] >= LIKELY]
    if safe.empty:
        return (
            "Even with no fishing it would be above its limit in only "
            f"{judged['p_above_limit'].max():.0%} of years."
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


def _yield_sentences(harvest: pd.DataFrame, fit: pd.Series) -> Paragraph | None:
    if not fit["converged"]:
        return Paragraph(strong("No fit converged, so there is no advice."), "alarm")
    parts = [greatest_yield(fit), safe_harvest(harvest[harvest["method"] == fit["method"]])]
    if fit["prior_led"]:
        parts.append(
            strong(
                "The broods are too few or too alike to fix that stock, so it rests on the prior."
            )
        )
    failing = fit["share_not_replacing"]
    if failing >= _NOTABLE_CHANCE:
        parts.append(
            f"There is a {failing:.0%} chance that it cannot replace itself even unfished."
        )
    if fit["method"] != "integrated":
        parts.append("Error in the counts can make this method lean towards overfishing.")
    return paragraph(*parts)


def _with_limits_in_words(points: pd.DataFrame, name: str, spec: str) -> list[str]:
    rows = zip(points[name], points[f"{name}_low"], points[f"{name}_high"], strict=True)
    return [f"{number(median, spec)} ({span(low, high, spec)})" for median, low, high in rows]


def _points(points: pd.DataFrame) -> Table:
    worded = points.assign(
        curve=points["curve"].map(_CURVES),
        alpha_text=_with_limits_in_words(points, "alpha", "auto"),
        capacity_text=_with_limits_in_words(points, "capacity", "auto"),
        s_msy_text=_with_limits_in_words(points, "s_msy", "auto"),
        h_msy_text=_with_limits_in_words(points, "h_msy", ".0%"),
    )
    columns = [
        ("method", "Method"),
        ("curve", "Curve"),
        ("alpha_text", "Recruits a spawner, when few"),
        ("capacity_text", "Stock if unfished"),
        ("s_msy_text", "Stock at greatest yield"),
        ("h_msy_text", "Share killed then"),
        ("converged", "Converged"),
    ]
    caption = sentences("Of the median curve, with 95% limits.", not_converged(points))
    return table(worded, columns, "Reference points", caption)


def yields(river_tables: Tables, name: str) -> Blocks:
    points = river_tables["reference_points"]
    if points.empty:
        return [paragraph(river_tables["rivers"]["lacks_curve"].iloc[0])]
    fit = leading_fit(points)
    doubt = not_converged(points)
    figure = figures.stock_and_recruits(
        river_tables["fitted_pairs"], river_tables["curves"], fit["method"]
    )
    caption = f"Complete broods only. The band is that of the {fit['method']} curve."
    charts = [Chart(figure, f"{name}: stock and recruits", sentences(caption, doubt))]
    harvest = river_tables["harvest"].dropna(subset="p_above_limit")
    if len(harvest):
        figure = figures.chance_by_harvest(harvest, LIKELY)
        caption = "In the long run, with good and bad years and the doubt in the curve."
        charts.append(Chart(figure, f"{name}: harvest and the limit", sentences(caption, doubt)))
    return [_yield_sentences(harvest, fit), Group(charts), _points(points)]


def hindcast_verdict(hindcast: pd.DataFrame) -> str:
    tried = hindcast[hindcast["observed"] > 0].dropna(subset=["predicted", "naive"])
    if tried.empty:
        return "There are too few years to test the forecast."
    model_error = (tried["predicted"] / tried["observed"] - 1).abs().mean()
    naive_error = (tried["naive"] / tried["observed"] - 1).abs().mean()
    if number(model_error, ".0%") == number(naive_error, ".0%"):
        verdict = "The forecast did no better than “same as last year”."
    elif model_error < naive_error:
        verdict = "The forecast beat “same as last year”."
    else:
        verdict = "“Same as last year” beat the forecast."
    held = tried["observed"].between(tried["low"], tried["high"]).sum()
    return sentences(
        strong(verdict),
        f"Tried on {counted(len(tried), 'past year')}, each from earlier years only, the forecast "
        f"was off by {model_error:.0%} on average and last year's run by {naive_error:.0%}. Its "
        f"95% limits held {held} of them.",
    )


def _next_run(forecast: pd.DataFrame) -> str:
    if forecast.empty or not_converged(forecast):
        return ""
    first = forecast.iloc[0]
    limits = span(first["run_low"], first["run_high"], "auto")
    return f"The run of {first['year']} is forecast at {number(first['run'], 'auto')} ({limits})."


def forecasts(river_tables: Tables, name: str) -> Blocks:
    forecast = river_tables["forecast"]
    hindcast = river_tables["hindcast"]
    if forecast.empty and hindcast.empty:
        return [paragraph(river_tables["rivers"]["lacks_forecast"].iloc[0])]
    doubt = not_converged(forecast) or not_converged(hindcast)
    chart = Chart(
        figures.forecast_and_hindcast(river_tables["abundance"], hindcast, forecast),
        f"{name}: runs and forecasts",
        sentences("Before harvest, with 95% limits.", doubt),
    )
    return [paragraph(_next_run(forecast), doubt, hindcast_verdict(hindcast)), chart]
