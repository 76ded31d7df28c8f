"""Takes tables through the stock branch's reader and assessment, as a run would."""

import tempfile
from pathlib import Path

from finnock.messages import Notes
from finnock.stock.inputs.reading import read_stock
from finnock.stock.settings import StockSettings
from finnock.stock.smolts.results import smolt_tables
from finnock.stock.status.assessment import assess


def assessed(settings=None, survey=None, **files):
    """The result tables and the warnings. Each file is a data frame, text or a path."""
    notes = Notes()
    with tempfile.TemporaryDirectory() as name:
        for table, content in files.items():
            content = content.read_text() if isinstance(content, Path) else content
            text = content if isinstance(content, str) else content.to_csv(index=False)
            Path(name, f"{table}.csv").write_text(text)
        paths = {table: f"{table}.csv" for table in files}
        section = StockSettings.model_validate(paths | (settings or {}))
        read = read_stock(section, notes, Path(name))
    tables = assess(
        read.runs,
        read.ages,
        read.limits,
        read.pairs,
        survey,
        section,
        1,
        notes,
        read.smolts["river"],
    )
    smolt_inputs = {"smolts": read.smolts, "runs": read.runs, "sea_ages": read.sea_ages}
    tables |= smolt_tables(tables | smolt_inputs, survey, section, 1, notes)
    return tables, "\n".join(notes.warnings)
