"""What makes the keys of a "bpel-section" contradict each other, the outline or another study."""

import math
from itertools import combinations

from notes_engine.errors import NoteError
from notes_engine.parts.contour import Contour
from notes_engine.parts.materials.prestress import MATURE, PrestressMaterials, same_age
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys

_ROUNDING = 0.5e6
"""Of a tension typed to the nearest MPa."""
_SAME_OUTLINE = 0.05
"""A constant section stands for another whose area and inertia are this close."""


def check(keys: SectionKeys) -> None:
    _links(keys)
    _geometry(keys)
    for phase in keys.phases:
        _phase(keys, phase)
    early = [phase.avant_hourdis for phase in keys.phases]
    if early != sorted(early, reverse=True) or any(early) != bool(keys.hourdis):
        raise NoteError("un « hourdis » va avec des phases « avant_hourdis », placées en premier.")
    if len({phase.nom for phase in keys.phases}) < len(keys.phases):
        raise NoteError("deux phases portent le même nom.")
    if keys.joint_non_arme and (keys.barres or keys.classe == "III"):
        raise NoteError("un joint non armé exclut les « barres » et la classe III.")
    if not (keys.classe or keys.elu_seul):
        raise NoteError('la clé « classe » manque : écrivez "I", "II" ou "III".')
    if keys.needs_bridge_class and not (keys.actions or keys.classe_pont):
        raise NoteError("la clé « classe_pont » manque : écrivez 1, 2 ou 3.")
    _cable_studies(keys)
    _actions_study(keys)
    _calendar(keys)
    if keys.isostatique and keys.is_known_continuous:
        raise NoteError(
            "« isostatique » contredit l'étude d'actions, ou un moment de « precontrainte », de « gradient » ou de "
            "« fluage » : une travée isostatique n'en a pas."
        )
    if keys.isostatique is False and keys.actions and not keys.actions.is_continuous:
        raise NoteError("isostatique = false contredit l'étude d'actions, qui n'a qu'une travée.")


def _links(keys: SectionKeys) -> None:
    if (keys.studies or keys.actions) and keys.x is None:
        raise NoteError("la clé « x » manque : elle situe la section dans les autres études.")
    if any(not study.covers(si(keys.x)) for study in keys.studies):
        raise NoteError("l'abscisse « x » est hors d'un des câbles.")
    if keys.actions and (keys.moments or keys.hourdis or keys.classe_pont):
        raise NoteError("avec « actions », retirez « moments », « hourdis » et « classe_pont ».")
    if keys.actions and all(abs(x - si(keys.x)) > MM for x in keys.actions.abscissae):
        raise NoteError("le trafic n'est pas donné à l'abscisse « x » : ajoutez-la à l'étude d'actions.")
    if keys.actions and len(keys.actions.travees) > 1:
        counted = [cable.key() for cable in keys.actions.cables]
        if not counted or any(study.key() not in counted for study in keys.studies):
            raise NoteError(
                "un câble n'est pas parmi les « cables » de l'étude d'actions : son moment hyperstatique manquerait."
            )
        if sum(bool(cable.etude) for cable in keys.cables) > len(keys.studies):
            raise NoteError(
                "une même étude figure deux fois dans « cables », mais une seule dans le moment hyperstatique : "
                "corrigez plutôt son « nombre »."
            )


def _geometry(keys: SectionKeys) -> None:
    h = keys.section.height
    for rank, layer in enumerate(keys.layers, 1):
        z, radius = layer.level, si(layer.cable.owner.gaine) / 2
        if not radius <= z <= h - radius or keys.section.region.width(z) <= 2 * radius:
            raise NoteError(f"le lit de câbles {rank} sort du béton : sa cote se mesure depuis l'intrados.")
    if sum(c.count * si(c.owner.gaine) ** 2 for c in keys.cables) > keys.section.region.area / 4:
        raise NoteError("les conduits occupent une part invraisemblable de la section.")
    levels = [bar.cote for bar in keys.barres] + ([keys.decalage.cote] if keys.decalage else [])
    if not all(0 < si(level) < keys.whole.extent[1] for level in levels):
        raise NoteError("un lit d'armatures est hors du béton : sa cote se mesure depuis l'intrados.")
    if len(keys.section_enrobage) == 1 or not all(
        keys.cover_zone[0] < layer.level < keys.cover_zone[1] <= h + 1e-9 for layer in keys.layers
    ):
        raise NoteError("« section_enrobage » attend deux cotes de la section, qui encadrent tous les câbles.")
    if keys.hourdis and keys.slab.extent[0] < 0:
        raise NoteError("l'« epaisseur » du hourdis dépasse la hauteur des poutres entre lesquelles il est coulé.")
    if keys.hauteur_utile is not None and si(keys.hauteur_utile) > keys.whole.extent[1]:
        raise NoteError("« hauteur_utile » dépasse la hauteur de la section.")


def _phase(keys: SectionKeys, phase: Phase) -> None:
    count, where = sum(not cable.etude for cable in keys.cables), f"phase « {phase.nom} » :"
    bounds = len(phase.tensions_max), len(phase.tensions_min)
    if len(phase.tensions) != count or bounds not in ((0, 0), (count, count)):
        raise NoteError(f"{where} chaque liste de tensions attend {count} valeur(s), une par lit sans « etude ».")
    ranges = zip(phase.tensions_min, phase.tensions, phase.tensions_max, strict=False)
    if any(not low <= mean <= high for low, mean, high in ranges):
        raise NoteError(f"{where} « tensions_min » et « tensions_max » doivent encadrer « tensions ».")
    if any(si(tension) > keys.materiaux.jacking + _ROUNDING for tension in phase.tensions):
        raise NoteError(
            f"{where} une des « tensions » dépasse la tension à l'origine, {keys.materiaux.jacking / 1e6:.0f} MPa "
            "(« T_0 », ou le plafond tiré de « f_prg » et « f_peg ») : donnez-les pertes déduites."
        )
    if phase.age is None and (phase.f_cj or not phase.in_service) and (keys.actions or keys.studies):
        raise NoteError(f"{where} donnez son « age », sans quoi les câbles auraient leur tension à long terme.")
    if not keys.stressed(phase):
        raise NoteError(f"{where} aucun câble n'est tendu, et le béton armé sort de cette méthode.")
    if phase.age is not None and phase.age < MATURE and phase.f_cj is None:
        raise NoteError(f"{where} avant 28 jours, donnez « f_cj ».")
    if keys.exceeds_f_c28(phase) and (phase.age is None or phase.age <= MATURE):
        raise NoteError(f"{where} « f_cj », résistance avant 28 jours, dépasse « f_c28 ».")
    if moments := keys.typed_moments(phase):
        moments.require_situation(phase.in_service)
    elif not keys.actions:
        raise NoteError(f"{where} donnez ses « moments ».")


def _same_materials(own: PrestressMaterials, other: PrestressMaterials, title: str, names: tuple[str, ...]) -> None:
    for name in names:
        if not math.isclose(si(getattr(own, name)), si(getattr(other, name))):
            raise NoteError(
                f"les « materiaux » de cette étude et de l'étude « {title} » n'ont pas le même « {name} » : "
                "donnez-leur les mêmes."
            )


def _cable_studies(keys: SectionKeys) -> None:
    for study in keys.studies:
        _same_materials(keys.materiaux, study.materiaux, study.titre, ("f_c28", "f_prg", "f_peg", "E_p"))
        if keys.section.height > study.section.height + MM:
            raise NoteError(
                f"cette « section » est plus haute que celle de l'étude « {study.titre} », qui doit être la plus "
                "haute de la poutre : les cotes du câble n'y auraient pas de sens."
            )


def is_close(first: Contour, second: Contour, tolerance: float) -> bool:
    """In depth, area and inertia."""
    pairs = (first.region.area, second.region.area), (first.region.inertia, second.region.inertia)
    return abs(first.height - second.height) <= MM and all(math.isclose(*p, rel_tol=tolerance) for p in pairs)


def _actions_study(keys: SectionKeys) -> None:
    if not keys.actions:
        return
    _same_materials(keys.materiaux, keys.actions.materiaux, keys.actions.titre, ("f_c28",))
    if not is_close(keys.section, keys.actions.section, _SAME_OUTLINE):
        raise NoteError(
            f"cette « section » n'est pas celle de l'étude « {keys.actions.titre} », constante sur tout le tablier : "
            "donnez-leur la même, ou remplacez « actions » par des « moments »."
        )


def _calendar(keys: SectionKeys) -> None:
    """There is one concrete: it grows older from phase to phase, and never weaker."""
    f_c28 = si(keys.materiaux.f_c28)

    def strength(f_cj: object) -> float:
        return float(f_c28 if f_cj is None else min(si(f_cj), f_c28))

    is_linked = bool(keys.studies or keys.actions)
    for first, second in combinations(keys.phases, 2):
        names = f"les phases « {first.nom} » et « {second.nom} »"
        is_earlier = second.age is not None and (is_linked if first.age is None else not at_most(first.age, second.age))
        if is_earlier or not at_most(strength(first.f_cj), strength(second.f_cj)):
            raise NoteError(f"{names} ne sont pas dans l'ordre : l'« age » et « f_cj » ne peuvent que croître.")
        if same_age(first.age, second.age) and not math.isclose(strength(first.f_cj), strength(second.f_cj)):
            raise NoteError(f"{names} ont le même « age », mais pas le même « f_cj ».")
    for study in keys.studies:
        for phase in keys.phases:
            own, other = strength(phase.f_cj), strength(study.f_cj)
            where = f"phase « {phase.nom} » : « f_cj » contredit celui de l'étude « {study.titre} »"
            if same_age(phase.age, study.age) and not math.isclose(own, other):
                raise NoteError(f"{where}, au même « age ». Donnez-leur la même valeur.")
            if phase.age is not None and phase.age < study.age and not at_most(own, other):
                raise NoteError(f"{where}, où le béton est plus âgé et pourtant moins résistant.")
