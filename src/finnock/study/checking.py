"""`finnock check`: every branch reads its inputs as a run would, and says what it found."""

from pathlib import Path

from finnock.messages import InputError, Notes, counted
from finnock.study.branches import check_inputs
from finnock.study.config import CONFIG_PATH, load_study


def check_study(folder: Path) -> tuple[list[str], bool]:
    """The lines to print, and whether the study is free of errors."""
    try:
        study = load_study(folder)
    except InputError as error:
        return [
            *(f"error: {problem}" for problem in error.problems),
            _verdict(len(error.problems), 0),
        ], False
    lines, errors, warnings = [f"{folder / CONFIG_PATH} is valid."], 0, 0
    glance: list[str] = []
    for branch, settings in study.branches().items():
        notes, problems = Notes(), tuple[str, ...]()
        try:
            check_inputs(branch, settings, notes, folder)
        except InputError as error:
            problems = error.problems
        if missing := settings.unavailable():
            notes.warn(missing)
        lines += ["", f"== {branch} =="]
        lines += [note.text for note in notes if note.level == "info"]
        lines += [f"warning: {text}" for text in notes.warnings]
        lines += [f"error: {problem}" for problem in problems]
        if summary := [note.text for note in notes if note.level == "summary"]:
            glance += ["", f"== {branch}, at a glance ==", *summary]
        errors, warnings = errors + len(problems), warnings + len(notes.warnings)
    return [*lines, *glance, _verdict(errors, warnings)], not errors


def _verdict(errors: int, warnings: int) -> str:
    advice = "Mend the errors and check again." if errors else "The study is ready to run."
    return f"\n{counted(errors, 'error')}, {counted(warnings, 'warning')}. {advice}"
