"""Warnings that quote or count cells, worded again for each river from its own cells."""

from collections.abc import Callable

import pandas as pd

from finnock.messages import Note, Place

Wording = Callable[[pd.Series], str]


def cell_warning(
    cells: pd.Series, survey: pd.DataFrame, wording: Wording, *, list_rows: bool = True
) -> Note:
    """`survey` has the file, row and river of each of the `cells`, under the same index."""
    origins = survey.loc[cells.index, ["file", "row", "river"]]
    places = []
    for (file, river), numbers in origins.groupby(["file", "river"], sort=False)["row"]:
        rows = tuple(numbers.tolist()) if list_rows else ()
        places.append(Place(str(file), rows, str(river)))
    remarks = tuple(
        (str(river), wording(river_cells)) for river, river_cells in cells.groupby(origins["river"])
    )
    return Note("warning", wording(cells), places=tuple(places), remarks_by_subject=remarks)
