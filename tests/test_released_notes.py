"""The examples and starters of 0.1.0, with the ratios that it gave them."""

import json

import pytest

from notes_engine.derivation.rows import unprinted
from tests.support import ROOT, Results

FOLDER = ROOT / "tests" / "fixtures" / "0.1.0"
RATIOS = json.loads((FOLDER / "ratios.json").read_text("utf-8"))
# A web that meets the simple breathing criterion is spared the precise one, in whose section a bridge told both.
_BREATHING = [
    f"poutre/section-travee-largeur-participante-n-3/respiration-de-l-ame-critere-{name}"
    for name in ("simple", "precis")
]
# Only the extremes of M and V were tried, and not the worst pair.
_PAIRS = [
    "poutre/section-pile/els-critere-de-von-mises",
    "poutre/section-travee-largeur-participante-n-3/effort-tranchant",
]
# Loads applied after 28 days already shortened the cable on the day of its stressing.
_DATED = [
    "appui/compression-du-beton-en-execution",
    "appui/traction-des-armatures-inferieures-en-execution",
    "appui/flexion-ultime-moment-positif",
]
CORRECTED = {
    "pont-nervures": _DATED,
    "new-bpel-tablier": _DATED,
    "bipoutre": _BREATHING + _PAIRS,
    "new-pont-mixte": _BREATHING + _PAIRS,
    "pont-mixte": ["pile/respiration-de-l-ame-critere-precis"],
}
"""The id of each check that 0.1.0 got wrong, by note."""


@pytest.mark.parametrize("name", RATIOS)
def test_it_builds_and_keeps_its_right_ratios(name):
    with unprinted():
        results = Results(FOLDER / f"{name}.toml")
    ratios = {check["id"]: check["ratio"] for check in results.data["checks"]}
    passed = all(ratio is not None and ratio <= 1 for ratio in RATIOS[name].values())
    assert all(check.ok for check in results.note.checks) == passed
    moved = [id for id, ratio in RATIOS[name].items() if ratios.get(id, "gone") != pytest.approx(ratio, rel=1e-6)]
    assert sorted(moved) == sorted(CORRECTED.get(name, []))
