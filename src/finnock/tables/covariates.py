"""The further columns of a table that takes any covariates."""

from finnock.messages import Notes
from finnock.tables.table import Table
from finnock.tables.values.numbers import parse_flag


def covariate_columns(table: Table, notes: Notes, wanted: list[str] | None = None) -> list[str]:
    """Those that hold numbers, or yes and no, which become 1 and 0 in the table's frame."""
    own = {"file", "row", *(column.name for column in table.schema.all_columns)}
    usable = []
    for name in [name for name in table.frame if name not in own] if wanted is None else wanted:
        faults = table.faults[table.faults["column"] == name]
        answers = faults["text"].map(parse_flag)
        if len(faults) and not any(isinstance(answer, str) for answer in answers):
            table.frame.loc[faults["index"], name] = answers.to_numpy(float)
        values = table.frame[name]
        if values.isna().mean() > 0.5 or values.nunique() < 2:
            notes.warn(
                f"{table.files[0].name}: {name} is not used, as it is text, empty or constant. "
                f"Words can be given numbers under {table.schema.setting('codes')}.{name}."
            )
        else:
            usable.append(name)
    return usable
