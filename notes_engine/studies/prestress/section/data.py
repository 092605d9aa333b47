"""The chapter "Données": what is checked and how, the figure of the section, and its layers of steel."""

from collections.abc import Sequence
from functools import partial

from notes_engine.codes.bpel.actions import ADVICE, ULTIMATE
from notes_engine.drawings import prestressed_section
from notes_engine.drawings.prestressed_section import Ducts
from notes_engine.framework.combining import tabulate_rules
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.prestress.effects import legend
from notes_engine.studies.prestress.section.cross_section import Section
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.programme import AGED_STRENGTH

DATA = "Données"
_WHY_PROBABLE = (
    "Le règlement ne l'admet, à la place de $P_1$ et $P_2$, que si le marché le prescrit et impose les précautions qui "
    "garantissent $P_m$ (conduits en réserve, mesure des frottements) ; les compressions admises perdent alors 10 %."
)


def check_strengths(note: Note, keys: SectionKeys) -> None:
    if any(map(keys.exceeds_f_c28, keys.phases)):
        reason = "Une section ne se justifie pas avec une résistance supérieure à celle de 28 jours : retirez « f_cj »."
        note.out_of_scope(AGED_STRENGTH, reason)
    slab_strengths = [f_c for phase in keys.phases if (f_c := phase.peek("f_cj_hourdis")) is not None]
    if keys.hourdis and not all(at_most(f_c, keys.materiaux.f_c28) for f_c in slab_strengths):
        reason = "Le hourdis ne se justifie pas avec une résistance supérieure à « f_c28 » : retirez « f_cj_hourdis »."
        note.out_of_scope(f"{AGED_STRENGTH} (hourdis)", reason)


def describe(note: Note, context: Context, silent: Section) -> Section:
    """Gives the same section, stated on the note."""
    keys = silent.keys
    with note.assumption("Justification des sections"):
        context.once("bpel-section", lambda: note.method("bpel-section"))
    with note.section(DATA):
        note.text(" ".join(_premises(keys, context)))
        if keys.x is not None:
            context.datum("x", keys, "x", "Abscisse de la section")
        _draw(note, keys)
        stated = Section.of(keys, context)
        if not keys.has_only_studies:
            stated.strengths.sigma_p0  # noqa: B018  The typed tensions were held against it.
        tabulate_combinations(note, context, silent, keys.phases)
    return stated


def _premises(keys: SectionKeys, context: Context) -> list[str]:
    if keys.elu_seul:
        sentences = ["La section n'est vérifiée qu'à l'état limite ultime."]
    elif keys.precontrainte == "probable":
        sentences = [f"La section est vérifiée en classe {keys.classe}, sous la seule précontrainte probable $P_m$."]
        context.once(_WHY_PROBABLE, lambda: sentences.append(_WHY_PROBABLE))
    else:
        sentences = [f"La section est vérifiée en classe {keys.classe}, sous les précontraintes $P_1$ et $P_2$."]
    if keys.ouvrage and not keys.elu_seul:
        advice = "Pour {}, le guide conseille {}.".format(*ADVICE[keys.ouvrage])
        context.once(advice, lambda: sentences.append(advice))
    if keys.barres_comprimees:
        sentences.append("Des cadres tiennent les barres comprimées, qui comptent à l'état limite ultime.")
    return sentences


def _draw(note: Note, keys: SectionKeys) -> None:
    ducts = [Ducts(layer.count, si(layer.cable.owner.gaine), layer.level) for layer in keys.layers]
    bars = [si(bar.cote) for bar in keys.barres]
    cover_zone = None if keys.elu_seul or keys.classe == "I" else keys.cover_zone
    widths = ", en largeurs totales" if len(keys.section.bandes) > 1 else ""
    note.drawing(
        f"{keys.titre} : coupe{widths} (cotes en mm ; position transversale des aciers indicative)",
        partial(prestressed_section.cut, keys.section.region, keys.slab, ducts, bars, cover_zone),
    )


def tabulate_combinations(note: Note, context: Context, silent: Section, phases: Sequence[Phase]) -> None:
    """Once in the note for the same actions. The study of the actions gives its own in service."""
    keys, moments, new = silent.keys, silent.moments, list[str]()
    for in_service in dict.fromkeys(phase.in_service for phase in phases):
        if keys.actions and in_service:
            continue
        alike = [phase for phase in phases if phase.in_service == in_service]
        actions = frozenset(action for phase in alike for action in moments.loads(phase).variants)
        families = moments.families(max(alike, key=lambda phase: len(moments.loads(phase).variants)))
        if keys.elu_seul:
            families = {ULTIMATE: families[ULTIMATE]}
        when = "exploitation" if in_service else "exécution"
        caption = f"Combinaisons en {when}, hors précontrainte"
        tabulate = partial(tabulate_rules, note, families, actions.__contains__, caption)
        subject = caption, actions, keys.bridge_class, keys.elu_seul
        context.once(subject, tabulate)
        if (first := context.once(("tabulated by", subject), lambda: context.title)) != context.title:
            note.text(f"Les combinaisons en {when} sont celles de l'étude « {literal(first)} ».")
        for action in actions:
            context.once((legend, action), partial(new.append, action))
    if new:
        note.text(legend(new))
