"""The chapters "Recoupement" and "Contre-calcul": the stresses that a cable study was given, against the section's."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from notes_engine.codes.bpel import materials as rules
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Verdict
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.cable.losses import AT_POINT, described
from notes_engine.studies.prestress.cable.programme import CONCRETE_STRESSES, LOSSES
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.cable_stresses import CableStresses
from notes_engine.studies.prestress.section.cases import Case, sweep, tell, unsatisfied
from notes_engine.studies.prestress.section.cross_section import Section
from notes_engine.studies.prestress.section.keys import SectionKeys

CROSS_CHECK, SECOND_RUN = "Recoupement", "Contre-calcul"
_TITLE = "Cohérence de la tension"
_METHOD = "bpel-contraintes-au-cable"


def cross_check(note: Note, context: Context, keys: SectionKeys, cases: Sequence[Case]) -> None:
    if not keys.stressed_studies(keys.phases):
        return
    dated = [*keys.phases, *(phase for phase in phases.assumed(keys) if not phases.is_assumed_opening(keys, phase))]
    stresses = CableStresses.settled(keys, context, dated)
    context.settle(CONCRETE_STRESSES.checked(_TITLE))
    with note.assumption("Contraintes du béton au câble"):
        context.once(_METHOD, lambda: note.method(_METHOD))
    for study in keys.stressed_studies(dated):
        with note.section(f"{CROSS_CHECK} de l'étude « {study.titre} »"):
            _tabulate(note, stresses, study)
            _check_tension(note, context, stresses, study)
        _doubt_losses(context, stresses, study)
    _run_again(note, context, stresses, cases)


def _tabulate(note: Note, stresses: CableStresses, study: CableStudy) -> None:
    since, z = stresses.since_stressing(study), study.level(stresses.x)
    forces = [stresses.forces(phase) for phase in since]
    if stresses.section.keys.hourdis:
        note.text("La contrainte à vide cumule celle de la poutre seule et celle de la section complète.")
    else:
        note.text(
            "Sur la section nette, $\\sigma_{bp} = P_m/B_n + M_n (z_p - z_{G,n})/I_n$. Le moment $M_n$ réunit la moyenne "
            "des moments permanents extrêmes et ceux de la précontrainte, isostatique et hyperstatique. La variation due "
            "aux charges ultérieures se calcule de même, sous les seules charges et les seuls câbles ajoutés après la "
            "mise en tension."
        )
    note.table(
        "Contrainte à vide du béton au câble, sous les charges probables et les tensions recalculées",
        [
            Column("Phase", [phase.nom for phase in since]),
            Column("", [P / 1e6 for P, _ in forces], "P_m", unit=u.MN, decimals=3),
            Column("", [M / 1e6 for _, M in forces], "M_n", unit=u.MN * u.m, decimals=3),
            Column("", [z] * len(since), "z_p", unit=u.m, decimals=3),
            Column("", [stresses.at_rest(phase, z) / 1e6 for phase in since], "sigma_bp", unit=u.MPa, decimals=3),
        ],
    )
    columns = [Column("Contrainte", [described(name) for name in AT_POINT])]
    for label, name, sizes in (
        ("Donnée", "sigma_don", stresses.typed),
        ("Recalculée", "sigma_rec", stresses.recomputed),
    ):
        columns.append(Column(label, [sizes[study.key()][k] / 1e6 for k in AT_POINT], name, unit=u.MPa, decimals=3))
    note.table("Contraintes du béton données et recalculées", columns)


def _check_tension(note: Note, context: Context, stresses: CableStresses, study: CableStudy) -> None:
    """In the phase where the study exceeds the recomputed tension most."""
    x, phase = stresses.x, max(stresses.since_stressing(study), key=partial(stresses.gap, study))
    losses, after_set = study.losses(context), study.losses(context.background).at(x)["sigma_g"]
    sigma_g = context.found("sigma_g", after_set, kinds.STRESS, "Tension après recul d'ancrage", study.source)
    concrete = losses.stated(stresses.recomputed[study.key()], "Recalculée, tableau ci-dessus")
    values = losses.completed(concrete | {"sigma_g": sigma_g})
    recomputed = values["sigma_pm"]
    if phase.age is not None:
        recomputed = losses.dated(values, context.datum("t", phase, "age", "Âge du béton", u.day))
    description = f"Tension employée ({phase.nom})"
    used = context.found("sigma_p", study.tension(context, x, phase.age), kinds.STRESS, description, study.source)
    excess = note.calc(rules.overestimate, used, recomputed)
    tolerance = note.calc(rules.tension_tolerance, losses.strengths.sigma_p0)
    if note.check(f"{_TITLE} : {study.titre}", excess, tolerance).verdict is Verdict.FAILED:
        names = ", ".join(f"« {key} »" for key in AT_POINT.values())
        note.text(
            "Les « points » de l'étude de câble sous-estiment les pertes : reportez-y les contraintes recalculées, "
            f"dans l'ordre du tableau ({names})."
        )


def _doubt_losses(context: Context, stresses: CableStresses, study: CableStudy) -> None:
    if stresses.is_underestimated(study):
        reason = "Les « points » du câble surestiment ses pertes : reportez-y les contraintes recalculées."
        context.settle(LOSSES.open(reason))
    elif not stresses.stressing(study):
        reason = "Faute de phase de mise en tension, les « points » du câble ne sont recoupés qu'en partie."
        context.settle(LOSSES.open(reason))


def _run_again(note: Note, context: Context, stresses: CableStresses, cases: Sequence[Case]) -> None:
    """Tells the checks that only the typed stresses satisfy."""
    known = {title for case in cases for title in unsatisfied(case.outcomes)}
    again = sweep(stresses.section, [case.situation for case in cases])
    lost = [replace(case, outcomes=unsatisfied(case.outcomes, known)) for case in again]
    if not any(case.outcomes for case in lost):
        return
    with note.section(f"{SECOND_RUN} avec les tensions recalculées", key="contre-calcul"):
        note.text("Ces vérifications ne sont satisfaites qu'avec les contraintes du béton données à l'étude de câble.")
        section = Section.of(stresses.section.keys, context, stresses.recomputed)
        section.properties.gross()  # Its heading then comes before those of the phases.
        tell(note, section, lost)
