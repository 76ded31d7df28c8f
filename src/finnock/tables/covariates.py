"""The further columns of a table that takes any covariates."""

from finnock.messages import Notes, Place
from finnock.tables.table import Table
from finnock.tables.values.numbers import parse_flag


def covariate_columns(table: Table, notes: Notes, wanted: list[str] | None = None) -> list[str]:
    """Those that hold numbers, or yes and no, which become 1 and 0 in the table's frame."""
    if wanted is None:
        standard = {"file", "row", *(column.name for column in table.schema.all_columns)}
        wanted = [name for name in table.frame if name not in standard]
    usable = []
    for name in wanted:
        faults = table.faults[table.faults["column"] == name]
        answers = faults["text"].map(parse_flag)
        if len(faults) and not any(isinstance(answer, str) for answer in answers):
            table.frame.loc[faults["index"], name] = answers.to_numpy(float)
        values = table.frame[name]
        if values.isna().mean() > 0.5 or values.nunique() < 2:
            notes.warn(
                f"{name} is not used, as it is text, empty or constant. "
                f"Words can be given numbers under {table.schema.setting('codes')}.{name}.",
                places=[Place(table.files[0].name)],
            )
        else:
            usable.append(name)
    return usable
