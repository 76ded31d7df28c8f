"""What the plates and the scale lab's page both say of back-calculated lengths."""

import pandas as pd

from finnock.messages import counted

METHOD_NAMES = {
    "fraser_lee": "Fraser-Lee",
    "dahl_lea": "Dahl-Lea",
    "body_proportional": "body-proportional",
}
HISTORIES = (
    "Each line gives lengths at the end of each winter. The curve is fitted to lengths at capture, "
    "which include any growth since the last winter."
)


def smolts(line: pd.Series) -> str:
    if not line["smolts"]:
        return "No scale has the annulus of its last winter in the river, so smolt size is unknown."
    error = f" (standard error {line['smolt_length_se']:.1f})" if line["smolts"] > 1 else ""
    return (
        f"Smolts averaged {line['smolt_length']:.0f} mm{error} at their last winter in the river, "
        f"from {counted(line['smolts'], 'scale')} by the {METHOD_NAMES[line['method']]} method. "
        "These are the smolts that survived to return."
    )
