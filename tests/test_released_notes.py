"""The examples and starters of 0.1.0, with the ratios and the values that it gave them."""

import json
from functools import cache

import pytest

from notes_engine.derivation.rows import unprinted
from tests.support import ROOT, Results

FOLDER = ROOT / "tests" / "fixtures" / "0.1.0"
RATIOS = json.loads((FOLDER / "ratios.json").read_text("utf-8"))
VALUES = json.loads((FOLDER / "values.json").read_text("utf-8"))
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
_SPAN = "poutre/section-travee-largeur-participante-n-3"
_STRESSING = ["appui/phase-mise-en-tension/", "appui/cas-mise-en-tension-"]
LEADING_TO_THEM = {
    "pont-nervures": _STRESSING,
    "new-bpel-tablier": _STRESSING,
    "bipoutre": [
        f"{_SPAN}/cas-elu-x-69-m-a-gauche-v-min-court-terme/",
        f"{_SPAN}/cas-els-frequent-x-83-m-v-max-long-terme/",
        *(f"{_SPAN}/caracteristiques-elastiques/{name}" for name in ("n_0", "A_0", "z_G_0", "I_0")),
        f"{_SPAN}/donnees/z_c",
        "poutre/section-pile/cas-els-caracteristique-x-76-m-a-gauche-m-min-long-terme/",
    ],
    "pont-mixte": ["pile/cas-els-frequent/"],
}
"""How the ids begin of the values that served those checks."""


@cache
def computed(name):
    with unprinted():
        return Results(FOLDER / f"{name}.toml").data


@pytest.mark.parametrize("name", RATIOS)
def test_it_builds_and_keeps_its_right_ratios(name):
    checks = computed(name)["checks"]
    ratios = {check["id"]: check["ratio"] for check in checks}
    passed = all(ratio is not None and ratio <= 1 for ratio in RATIOS[name].values())
    assert all(check["ok"] for check in checks) == passed
    moved = [id for id, ratio in RATIOS[name].items() if ratios.get(id, "gone") != pytest.approx(ratio, rel=1e-6)]
    assert sorted(moved) == sorted(CORRECTED.get(name, []))


@pytest.mark.parametrize("name", VALUES)
def test_its_ids_keep_naming_the_same_values_in_the_same_units(name):
    now = {value["id"]: value for value in computed(name)["values"]}
    excused = (*CORRECTED.get(name, []), *LEADING_TO_THEM.get(name, []))
    released = {f"{section}/{key}": size for section, sizes in VALUES[name].items() for key, size in sizes.items()}
    kept = {id: size.partition(" ") for id, size in released.items() if not id.startswith(excused)}
    assert {id: now[id]["unit"] for id in kept if id in now} == {id: unit for id, (_, _, unit) in kept.items()}
    sizes = {id: float(size) for id, (size, _, _) in kept.items()}
    assert {id: now[id]["value"] for id in kept} == pytest.approx(sizes, rel=1e-6, abs=1e-9)
