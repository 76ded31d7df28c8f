import re
import typing

import pytest
from support import ROOT

from finnock.messages import InputError
from finnock.study.config import STUDY_MODEL, check_config
from finnock.study.config_file import read_config
from finnock.study.settings import Settings

NESTED_ALIASES = "a0: &a0 [x, x]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 20)
)


def loaded(tmp_path, text):
    (tmp_path / "c.yaml").write_text(text)
    return check_config(read_config(tmp_path / "c.yaml"), "c.yaml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seatrout: {}", 'Did you mean "sea_trout"'),
        ("sea_trout:", "sea_trout.survey: this is required"),
        ("seed: 1", "asks for nothing"),
        ("sea_trout:\n  survey: a\n  survey: b", 'line 3: "survey" is set twice'),
        ("sea_trout:\n\tsurvey: a", "line 2"),
        (
            "sea_trout: {survey: a, mortality: {see: 0.9}}",
            'mortality: "see" is not a setting. Did you mean "sea"',
        ),
        (
            "sea_trout: {survey: a, mortality: {sea: 95}}",
            'mortality.sea: "95" should be less than 1',
        ),
        ("sea_trout: {survey: a, bootstrap: {replicates: 100001}}", "at most 100,000"),
        ("sea_trout: {survey: a, notation: scottish}", "'gilbert_rich' or 'norwegian'"),
        ("sea_trout: {survey: 'a{1}.csv'}", "braces"),
        ("grayling: {record: a, start: 3/8/1980}", 'start: "3/8/1980" is not a date. Write'),
        ("grayling: {record: a, end: 86400}", 'end: "86400" is not a date'),
        ("grayling: {record: a, starting_numbers: [1, 2]}", "give at least 5 items, not 2"),
        ("grayling: {record: a, fecundity: [1, 2]}", "fecundity: the list has too few items"),
        ("grayling: {record: a, calibrate: heat_shift}", "`calibrate` needs counts"),
        ("seed: !!int x", "line 1: the value does not suit its tag !!int"),
        ("seed: !!timestamp x", "does not suit its tag"),
        pytest.param("seed: " + "[" * 5000 + "]" * 5000, "nested over 30 deep", id="deep"),
        pytest.param(NESTED_ALIASES, "aliases (*name) make over", id="aliases"),
        ("seed: &a [*a]", "aliases (*name) make over"),
        (
            "grayling: {record: a, risk: {years: 100, replicates: 100000}, scenarios: "
            "{a: {}, b: {}, c: {}, d: {}, e: {}, f: {}, g: {}, h: {}, i: {}, j: {}}}",
            "× scenarios is 110,000,000",
        ),
        ("brown_trout: {catches: a, sampler: {chains: 8, draws: 20000}}", "chains × draws may"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded(tmp_path, text)


@pytest.mark.parametrize("name", ["007", "NO", "NA", "2.10", "1e3"])
def test_names_stay_as_typed(tmp_path, name):
    assert loaded(tmp_path, f"sea_trout: {{survey: a, river: {name}}}").sea_trout.river == name


def paths_of(annotation, path=()):
    if isinstance(annotation, type) and issubclass(annotation, Settings):
        for name, field in annotation.model_fields.items():
            yield (*path, name)
            yield from paths_of(field.annotation, (*path, name))
    elif typing.get_origin(annotation) is dict:
        yield from paths_of(typing.get_args(annotation)[1], (*path, "a"))
    else:
        for inner in typing.get_args(annotation):
            yield from paths_of(inner, path)


@pytest.mark.parametrize(
    "wrong", ["x", "-1e99", "1980", "nan", "0.5", [], [[]], {"x": []}, ["1"] * 300]
)
def test_no_setting_is_refused_in_a_librarys_words(wrong):
    refusals = []
    for path in set(paths_of(STUDY_MODEL)):
        content = wrong
        for key in reversed(path):
            content = {key: content}
        try:
            check_config(content)
        except InputError as error:
            refusals += error.problems or ["no reason"]
    foreign = (
        r"Input|valid|[Tt]uple|pars|instance|Datetime|iterable|function-|no reason|be used here"
    )
    assert len(refusals) > 300
    assert [
        text for text in refusals if re.search(foreign, text.split(": ", 1)[-1].split("Allowed")[0])
    ] == []


def test_a_bare_year_is_that_years_default_start(tmp_path):
    north = loaded(tmp_path, "grayling: {record: a, start: 1980, end: 1990}").grayling
    south = loaded(tmp_path, "grayling: {record: a, start: 1980, hemisphere: south}").grayling
    assert list(map(str, (north.start, north.end, south.start))) == [
        "1980-07-01",
        "1990-12-31",
        "1980-01-01",
    ]


def test_the_config_reference_and_the_settings_are_in_step():
    rows = re.findall(r"^\| (`.*?`) \|", (ROOT / "config/README.md").read_text(), re.MULTILINE)
    documented = set(re.findall(r"[a-z_0-9]+", " ".join(rows)))
    assert documented == {path[-1] for path in paths_of(STUDY_MODEL)}


def test_conda_users_get_the_same_pins():
    pins = re.findall(r'- "(.*)"', (ROOT / "environment.yml").read_text())
    assert pins == (ROOT / "requirements.lock").read_text().splitlines()
