"""Every page lists what its answer assumes, and gives no doubted answer as a finding."""

from finnock.messages import Notes, Place
from finnock.report.blocks import Headlines, Page, Paragraph, Section
from finnock.report.overview import entry
from finnock.report.page import render
from finnock.report.shell import Shell


def shown(notes, subject=None):
    blocks = [Paragraph("It is above.", "lead"), Headlines([("120%", "")]), Section("Details", [])]
    return render(Page("", "", blocks, subject=subject), Shell(notes=tuple(notes)))


def test_assumptions_stand_once_between_the_answer_and_the_details():
    notes = Notes()
    for file in ("a.csv", "b.csv"):
        notes.assume("no fish were killed", places=[Place(file)])
    notes.assume("half are female", "Dee")
    html = shown(notes)
    assumed = html.index("No fish were killed (a.csv, b.csv).")
    assert (
        html.index("120%") < assumed < html.index("Half are female (Dee).") < html.index("Details")
    )
    assert "female" not in shown(notes, "Wye")
    assert "Not yet a finding" not in html


def test_a_doubted_answer_is_a_condition_on_its_page_and_the_front_page():
    notes = Notes()
    notes.doubt("the nets lie unread", "Dee")
    assert "Not yet a finding" not in shown(notes, "Wye")
    html = shown(notes, "Dee")
    assert html.index("Not yet a finding") < html.index("It is above") < html.index("the nets")
    assert "120%" not in html
    notes.doubt("all nets lie unread")
    summary = entry("", "It is above.", None, {}, Shell(notes=tuple(notes)))["summary"]
    assert summary.startswith("Not yet a finding")


def test_the_species_is_the_configs_then_the_datas_then_the_branchs():
    notes = Notes()
    assert Shell(notes=tuple(notes)).species("trout") == "trout"
    notes.name_species("Chinook")
    assert Shell(notes=tuple(notes)).species("trout") == "Chinook"
    provenance = {"settings": {"species": "king salmon"}}
    assert Shell(notes=tuple(notes), provenance=provenance).species("trout") == "king salmon"
