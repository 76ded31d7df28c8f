"""Any table survives writing and reading."""

from datetime import date

import pandas as pd
from hypothesis import example, given, settings
from hypothesis import strategies as st

from finnock.tables import read_result, write_result

TEXT = st.sampled_from(["", "007", "NA", "True", "=1+1", "'=x", "2020-01-01", "date"]) | st.text(
    "a0é'\"=-@, \t\n\r\xa0", max_size=5
)
KINDS = {
    "str": TEXT,
    "float64": st.floats(),
    "int64": st.integers(-(2**63) + 1, 2**63 - 1),
    "bool": st.booleans(),
    "datetime64[s]": st.none() | st.dates(date(1800, 1, 1), date(2200, 1, 1)),
}


@st.composite
def tables(draw):
    rows = draw(st.integers(0, 4))
    kinds = draw(st.lists(st.sampled_from(list(KINDS)), min_size=1, max_size=4))
    columns = [
        pd.Series(draw(st.lists(KINDS[kind], min_size=rows, max_size=rows)), dtype=kind)
        for kind in kinds
    ]
    return pd.concat(columns, axis=1).set_axis([draw(TEXT) for _ in kinds], axis=1)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(tables())
@example(pd.DataFrame({"remark": ["a,\nb"], "id": ["007"]}))
def test_any_table_survives(tmp_path_factory, frame):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    write_result(frame, path)
    back = read_result(path)
    assert (list(back.columns), len(back)) == (list(frame.columns), len(frame))
    for (_, read), (_, written) in zip(back.items(), frame.items(), strict=True):
        if written.isna().all():  # the file cannot show the kind of a column without values
            assert read.isna().all()
        else:
            pd.testing.assert_series_equal(read, written, check_exact=True)


def test_a_table_without_rows_is_its_header_and_keeps_its_types(tmp_path):
    row = {"river": "Dee", "remark": "x", "lambda": 1.1, "converged": True, "date": "2020-01-01"}
    empty = pd.DataFrame([row]).astype({"date": "datetime64[s]"}).head(0)
    write_result(empty, tmp_path / "trend.csv")
    assert (tmp_path / "trend.csv").read_text() == '"river","remark",lambda,converged,date\n'
    pd.testing.assert_series_equal(read_result(tmp_path / "trend.csv").dtypes, empty.dtypes)


def test_a_bare_header_gets_the_types_of_its_names(tmp_path):
    """As released files have, and tables made from a list of names."""
    path = tmp_path / "return_rates.csv"
    path.write_text("river,spawners,rate\n")
    assert read_result(path).dtypes.tolist() == ["str", "str", "float64"]
