"""Which cases of a section are drawn, and their stresses and strains over its depth. All on the silent section."""

from collections.abc import Sequence

import numpy as np

from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.codes.bpel.sections import CRACKED_RATIO
from notes_engine.drawings import prestressed_section
from notes_engine.drawings.prestressed_section import Diagram, Interaction
from notes_engine.mechanics.reinforced import PEAK
from notes_engine.note.blocks import Picture
from notes_engine.quantities.numbers import significant
from notes_engine.studies.prestress.section.cases import Case
from notes_engine.studies.prestress.section.cracked import Cracked
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.properties import BEAM, SLAB
from notes_engine.studies.prestress.section.service import BAR_STRESS
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.section.ultimate import BENDING, Failure


def picture(silent: Section, cases: Sequence[Case]) -> Picture:
    return prestressed_section.diagrams(silent.keys.whole.extent[1], chosen(silent, cases), interaction(silent, cases))


def chosen(silent: Section, cases: Sequence[Case]) -> list[Diagram]:
    """The least stress on each face, the greatest in the bars, and the highest ratio at failure."""
    service = [case for case in cases if case.situation.family != ULTIMATE]
    extremes = [_least(service, f"sigma_{fibre}") for fibre in BEAM] if service else []
    drawn = [uncracked(Stresses.of(silent, situation)) for situation in {s.name: s for s in extremes}.values()]
    outcomes = [
        (title, o, case.situation) for case in cases for title, o in case.outcomes.items() if o.ratio is not None
    ]
    if bars := [(o.demand or 0, situation) for title, o, situation in outcomes if title.startswith(BAR_STRESS)]:
        drawn.append(cracked(Cracked.of(Stresses.of(silent, max(bars, key=lambda pair: pair[0])[1]))))
    if bending := [(o.severity, situation) for title, o, situation in outcomes if title.startswith(BENDING)]:
        drawn += at_failure(Failure.of(silent, max(bending, key=lambda pair: pair[0])[1]))
    return drawn


def _least(cases: Sequence[Case], name: str) -> Situation:
    return min(cases, key=lambda case: case.row[name] or 0).situation


def _text(x: float) -> str:
    return significant(x, 3).text


def _case(situation: Situation) -> tuple[str, str]:
    return situation.phase.nom, situation.combination


def _ends(side: int, compressed: str, opposite: str) -> tuple[str, str]:
    return (opposite, compressed) if side > 0 else (compressed, opposite)


def uncracked(stresses: Stresses) -> Diagram:
    levels, sigma = stresses.section.keys.levels, {fibre: stresses.fibre(fibre) / 1e6 for fibre in stresses.fibres}
    parts = (BEAM, SLAB) if stresses.is_staged else (BEAM,)
    top = _text(sigma["sup"])
    if stresses.is_staged:
        top += f" (hourdis {_text(sigma['h_sup'])})"
    profiles = [[(sigma[fibre], levels[fibre]) for fibre in part] for part in parts]
    return Diagram("Non fissurée (MPa)", _case(stresses.situation), profiles, (_text(sigma["inf"]), top))


def cracked(state: Cracked) -> Diagram:
    """Of the beam, whose bars are drawn at the stress of the concrete that they stand for."""
    face, height = state.face, state.stresses.section.keys.section.height
    axis, z_s = face.level - face.side * state.y, state.deepest_bar.z
    levels = sorted({0.0, min(max(axis, 0.0), height), height})
    profile = [(max(state.K * (state.y - face.depth(z)), 0) / 1e6, z) for z in levels]
    sigma_s = state.bar_stress() / 1e6
    ends = _ends(face.side, _text(state.beam_stress() / 1e6), f"barres {_text(sigma_s)}")
    case, bar = _case(state.stresses.situation), (-sigma_s / CRACKED_RATIO, z_s)
    return Diagram("Fissurée (MPa)", case, [profile], ends, (axis, f"y = {_text(state.y)} m"), bar)


def at_failure(failure: Failure) -> list[Diagram]:
    """The strains, then the stresses of the concrete."""
    face, state, case = failure.face, failure.state(), _case(failure.situation)

    def level(depth: float) -> float:
        return face.level - face.side * min(depth, face.height)

    def strain(depth: float) -> float:
        return state.strain * (1 - depth / state.y)

    strains = [(1000 * strain(depth), level(depth)) for depth in (0, face.height)]
    if state.is_block:
        shares = [(1.0, 0.0), (1.0, 0.8 * state.y)]
    else:
        depths = np.linspace(0, min(state.y, face.height), 20)
        shares = [(1 - (1 - min(strain(depth) / PEAK, 1)) ** 2, depth) for depth in depths]
    stresses = [(share * failure.f_bu / 1e6, level(depth)) for share, depth in shares]
    axis, ends = (level(state.y), f"y = {_text(state.y)} m"), (_text(x) for x, _ in strains)
    return [
        Diagram(f"Pivot {state.pivot} (‰)", case, [strains], _ends(face.side, *ends)),
        Diagram("Béton (MPa)", case, [stresses], _ends(face.side, _text(stresses[0][0]), ""), axis),
    ]


def interaction(silent: Section, cases: Sequence[Case]) -> Interaction:
    """Of the last phase."""
    phase, is_block = silent.keys.phases[-1], silent.keys.diagramme == "rectangulaire"
    planes = np.r_[0, np.linspace(0.74, 1, 20), np.linspace(1.02, 3, 40)]
    curve, points = [], []
    for situation in (case.situation for case in cases):
        if situation.family == ULTIMATE and situation.phase is phase:
            failure = Failure.of(silent, situation)
            solver = failure.solver()
            states = [solver.at(t, is_block and t <= 2) for t in planes]
            curve += [(state.N / 1e6, state.M / 1e6) for state in states][:: situation.side]
            points.append((failure.N_u / 1e6, failure.M_u / 1e6))
    return Interaction(phase.nom, curve, points)
