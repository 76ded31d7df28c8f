"""Sites that share a name, and are told apart by their ids."""

import pandas as pd

from finnock.messages import Notes, quoted, some


def shared_names(rows: pd.DataFrame, notes: Notes) -> set[str]:
    """The names, in lower case, that go with more than one `site_id`."""
    sites = rows.loc[(rows["site_id"] != "") & (rows["reach"] != ""), ["reach", "site_id"]]
    sites = sites.drop_duplicates()
    names = sites["reach"].str.casefold()
    is_shared = sites.groupby(names)["site_id"].transform("nunique") > 1
    shared = set(names[is_shared])
    if shared:
        reaches = told_apart(sites[is_shared], shared).sort_values()
        notes.warn(
            "Sites with one name and different ids are separate reaches, and other files must "
            f"name them so: {some(map(quoted, reaches), 4)}. If they are one place, write "
            "brown_trout.columns: {site_id: []}."
        )
    return shared


def told_apart(rows: pd.DataFrame, shared: set[str]) -> pd.Series:
    """Each row's reach, as in "Road Bridge (31)" where its name is shared."""
    needs_id = rows["reach"].str.casefold().isin(shared) & (rows["site_id"] != "")
    return rows["reach"].mask(needs_id, rows["reach"] + " (" + rows["site_id"] + ")")
