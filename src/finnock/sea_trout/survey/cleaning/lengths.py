"""Lengths that are missing or impossible."""

from finnock.sea_trout.survey import reasons
from finnock.sea_trout.survey.cleaning.condition_filter import condition_factor
from finnock.sea_trout.survey.cleaning.rows import SurveyRows
from finnock.sea_trout.survey.cleaning.units import USUAL_MEDIAN_LENGTH, borne_out
from finnock.tables.table import FileReading


def drop_without_length(rows: SurveyRows) -> None:
    rows.drop(rows.fish["length"].isna(), reasons.NO_LENGTH, rows.table.faults_in("length"))


def drop_odd_lengths(rows: SurveyRows) -> None:
    length = rows.fish["length"]
    outside = ~length.between(rows.settings.min_length, rows.settings.max_length)
    rows.drop(outside, reasons.BAD_LENGTH, length.map("{:.6g} mm".format))
    for file in rows.table.files:
        if "length" not in file.source.units:
            _drop_rivers_in_another_unit(rows, file)


def _drop_rivers_in_another_unit(rows: SurveyRows, file: FileReading) -> None:
    shortest_usual = USUAL_MEDIAN_LENGTH[0]
    aged = rows.fish[(rows.fish["file"] == file.name) & (rows.fish["reason"] == "")]
    for _, fish in aged.groupby("river"):
        condition = condition_factor(fish["length"], fish["weight"]).median()
        smaller_than_the_rest = fish["length"].median() < shortest_usual <= aged["length"].median()
        if smaller_than_the_rest and not borne_out(file, condition):
            rows.drop(
                (fish["length"] < shortest_usual).reindex(rows.fish.index, fill_value=False),
                reasons.BAD_LENGTH,
                "this river's lengths seem to be in another unit than the rest of the file; if "
                f"they are right, set sea_trout.units: {{length: {file.units['length']}}}",
            )
