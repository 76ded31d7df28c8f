import re
import typing

import pytest
from support import ROOT

from finnock.messages import InputError
from finnock.study.config import STUDY_MODEL, check_config, read_config
from finnock.study.settings import Settings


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
        ("sea_trout: {survey: a, bootstrap: {replicates: 100001}}", "less than or equal to 100000"),
        ("sea_trout: {survey: a, notation: scottish}", "'gilbert_rich' or 'norwegian'"),
        ("sea_trout: {survey: 'a{1}.csv'}", "braces"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded(tmp_path, text)


@pytest.mark.parametrize("name", ["007", "NO", "NA", "2.10", "1e3"])
def test_names_stay_as_typed(tmp_path, name):
    assert loaded(tmp_path, f"sea_trout: {{survey: a, river: {name}}}").sea_trout.river == name


def keys_of(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Settings):
        for name, field in annotation.model_fields.items():
            yield name
            yield from keys_of(field.annotation)
    for inner in typing.get_args(annotation):
        yield from keys_of(inner)


def test_the_config_reference_and_the_settings_are_in_step():
    rows = re.findall(r"^\| (`.*?`) \|", (ROOT / "config/README.md").read_text(), re.MULTILINE)
    documented = set(re.findall(r"[a-z_0-9]+", " ".join(rows)))
    assert documented == set(keys_of(STUDY_MODEL))


def test_conda_users_get_the_same_pins():
    pins = re.findall(r'- "(.*)"', (ROOT / "environment.yml").read_text())
    assert pins == (ROOT / "requirements.lock").read_text().splitlines()
