"""What an anchor in the run of a slab needs, and whether its compression agrees with the section."""

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.anchorage.programme import BY_THE_SYSTEM, COUPLERS, LEAST_INITIAL_SHARE, PLATES
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.tie_back.keys import TieBackKeys

TIE_BACK = Topic("entrainement", "l'effet d'entraînement derrière l'ancrage")
LENGTH = Topic("longueur-aciers", "la longueur des aciers d'entraînement")
DIFFUSION = Topic("diffusion", "la diffusion transversale de l'ancrage intermédiaire")
FORCE = Topic("force-ancrage", "la force retenue sous l'ancrage")
COMPRESSION = Topic("compression-ancrage", "la compression minimale du béton à l'ancrage")
TITLE = "Aciers d'entraînement"


def programme(keys: TieBackKeys, context: Context) -> list[Point]:
    points = [
        TIE_BACK.checked(TITLE),
        LENGTH.open("L'étude ne connaît ni la longueur de régularisation, ni celle des barres."),
        DIFFUSION.open("Il faut des aciers transversaux en amont et en aval de l'ancrage, et ceux du bossage."),
        PLATES.open(BY_THE_SYSTEM),
        COUPLERS.not_applicable("Le câble est supposé s'arrêter à cet ancrage."),
    ]
    sigma_p0 = Strengths(context.background, keys.flexion.materiaux).sigma_p0
    least = sigma_p0 * min(si(cable.owner.aire) for cable in keys.flexion.cables)
    if si(keys.force) < LEAST_INITIAL_SHARE * least:
        points.append(
            FORCE.open("La « force » est inférieure aux trois quarts de celle, à l'origine, des câbles de la section.")
        )
    return points


def _least_compression(keys: TieBackKeys, context: Context) -> float:
    """In the section's own rare combinations: at the anchor, or else at the level of its cables."""
    study, section = keys.flexion, keys.flexion.silent(context)
    levels = [layer.level for layer in study.layers] if keys.cote is None else [si(keys.cote)]
    states = [
        Stresses.of(section, Situation(phase, RARE, level, side))
        for phase in (*study.phases, *phases.assumed(study))
        for level in study.service_levels
        for side in (1, -1)
    ]
    return float(min(state.at(z) for state in states for z in levels))


def compared(keys: TieBackKeys, context: Context, given: float, sigma_s: float) -> Point:
    """The anchor may lie at another abscissa than the section, so a gap is a doubt and not a contradiction."""
    least = _least_compression(keys, context)
    where = "au niveau de ses câbles" if keys.cote is None else "à cette cote"
    found = f"L'étude « {keys.flexion.titre} » descend à {significant(least / 1e6, 3).text} MPa {where}"
    if given <= least:
        return COMPRESSION.included(f"{found} : la compression retenue n'est pas plus forte.")
    needed = context.background.sheet.calc(rules.tie_back, si(keys.force), si(keys.aire), least, sigma_s)
    if needed <= si(keys.armatures):
        return COMPRESSION.included(f"{found} : les aciers en place y suffisent aussi.")
    names = "« contrainte »" if keys.cote is None else "« N » et « M »"
    return COMPRESSION.open(
        f"{found}, ce qui demanderait {significant(1e4 * needed, 3).text} cm² : "
        f"corrigez {names}, ou justifiez l'écart si l'ancrage est dans une autre section."
    )
