"""What a concrete web's note assumes or leaves unused, where that depends on its cases."""

from collections.abc import Sequence

from notes_engine.framework.context import Context
from notes_engine.quantities.registry import si, u
from notes_engine.studies.concrete.shear.flanges import is_stretched_after_all
from notes_engine.studies.concrete.shear.keys import ShearKeys, Station
from notes_engine.studies.concrete.shear.programme import LEVER_ARM
from notes_engine.studies.concrete.shear.service import Service
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.ultimate import Ultimate

_VARIABLE_LOAD = {
    "france-ponts": "La part variable de l'effort tranchant est due au trafic routier.",
    "recommande": "Le jeu de paramètres ne dit pas s'il s'agit d'un pont : la part variable de l'effort tranchant prend "
    "le coefficient des bâtiments, le plus grand.",
}
_RESAL = (
    "Effet Résal : l'angle d'un hourdis est positif s'il s'écarte de la fibre moyenne vers les x croissants. "
    "Là où la hauteur décroît avec x, comme à droite d'une pile, il est donc négatif."
)


def _name_unused(context: Context, stations: Sequence[Station], key: str, reason: str) -> None:
    """A table's column is named once."""
    for station in stations[:1] if stations and stations[0].table else stations:
        context.unused(station, key, reason)


def of_keys(context: Context, keys: ShearKeys) -> None:
    stations = [*keys.elu, *keys.els]
    has_resal = any(station.N_s is not None for station in stations)
    if not keys.gaines and not keys.is_prestressed:
        context.assume(keys, "gaines", "Aucune gaine ne traverse l'âme.")
    if keys.gaines and keys.gaines.nature != "metal-injectee":
        context.unused(keys, "nombre_ames", "Il ne sert qu'avec des gaines métalliques injectées.")
    if not keys.elu:
        context.unused(keys, "d", "Elle ne sert qu'à l'ELU.")
    for key, users in (("b_w", stations), ("d", keys.elu)):
        if users and all(station.peek(key) is not None for station in users):
            context.unused(keys, key, "Chaque section donne sa propre valeur.")
    if keys.section and (any(station.peek("d") is not None for station in keys.elu) or has_resal):
        context.assume(
            keys, "section", "Le contour, et donc la hauteur totale, vaut pour toutes les sections de l'étude."
        )
    if context.annex.set_name in _VARIABLE_LOAD and any(station.has("V_Q") for station in keys.elu):
        context.assume(keys, "elu", _VARIABLE_LOAD[context.annex.set_name])
    if not keys.M_positif and any(station.is_stressed or station.N_s is not None for station in stations):
        context.assume(keys, "M_positif", "Un moment positif tend la fibre inférieure, et V = dM/dx.")
    if has_resal:
        context.assume(keys, "elu" if keys.elu else "els", _RESAL)
    _of_abscissae(context, keys)
    _of_moments(context, keys)


def _of_abscissae(context: Context, keys: ShearKeys) -> None:
    """They also say which sections of another study are the same."""
    sections = [
        study.peek("section") for study in context.studies if isinstance(study, ShearKeys) and study is not keys
    ]
    is_shared = keys.section and any(section is keys.section for section in sections)
    if not is_shared and len({si(station.x) for station in keys.elu if station.x is not None}) < 2:
        _name_unused(context, keys.elu, "x", "Le graphique demande deux abscisses.")


def _of_moments(context: Context, keys: ShearKeys) -> None:
    prestressed = [station for station in keys.elu if station.is_prestressed]
    if prestressed and keys.alpha_l is None:
        context.assume(keys, "alpha_l", "La résistance du béton seul est celle d'une section fissurée en flexion.")
    elif prestressed and all(station.peek("M") is None for station in prestressed):
        context.unused(keys, "alpha_l", "La résistance non fissurée demande le moment « M ».")


def named(cases: Sequence[Ultimate | Service | Sizes]) -> str:
    first = f"« {cases[0].station.nom} »"
    return f"{first}, entre autres" if len(cases) > 1 else first


def of_results(context: Context, keys: ShearKeys, cases: Sequence[Ultimate]) -> None:
    of_widths(context, keys, [case.sizes for case in cases])
    _of_lever_arms(context, keys, [case for case in cases if case.uses_truss])
    _of_junctions(context, cases)
    _of_idle_moments(context, keys, cases)
    if keys.cadres and si(keys.cadres.angle) <= si(89 * u.degree):
        context.assume(
            keys.cadres, "angle", "Les cadres inclinés sont orientés, en chaque section, comme les tractions."
        )


def of_widths(context: Context, keys: ShearKeys, cases: Sequence[Sizes]) -> None:
    if narrowed := [case for case in cases if case.is_narrowed]:
        sentence = "la largeur d'âme donnée dépasse la plus petite épaisseur du contour entre les membrures"
        context.assume(keys, "b_w", f"Au cas {named(narrowed)}, {sentence}, qui la remplace face à l'effort tranchant.")
    if blind := [c for c in cases if c.width_depends_on_side and not c.is_narrowed and not c.station.has("M")]:
        sentence = "la largeur d'âme donnée suppose que la flexion comprime le côté où l'âme est la plus large"
        context.assume(keys, "elu", f"Au cas {named(blind)}, faute de moment, {sentence}.")


def _of_junctions(context: Context, cases: Sequence[Ultimate]) -> None:
    for placed in cases[0].junctions:
        junction = placed.junction
        subject = f"La jonction « {junction.nom} », déclarée comprimée,"
        if stretched := [case for case in cases if is_stretched_after_all(placed, case.forces)]:
            context.assume(junction, "tendue", f"{subject} est prise tendue au cas {named(stretched)}, vu le moment.")
        elif placed.is_presumed:
            flange = "supérieure" if placed.sides == [1] else "inférieure"
            context.assume(
                junction, "tendue", f"{subject} est supposée dans la membrure {flange} : l'autre est tendue."
            )


def _of_idle_moments(context: Context, keys: ShearKeys, cases: Sequence[Ultimate]) -> None:
    def is_idle(case: Ultimate) -> bool:
        if case.station.is_stressed or case.sizes.width_depends_on_side:
            return False
        return not (case.uses_truss and case.lever.needs_equilibrium)

    idle = [case.station for case in cases if case.station.M is not None and is_idle(case)]
    if not keys.jonctions and idle and (not idle[0].table or len(idle) == len(cases)):
        reason = "Sans effort normal ni câble, le moment ne change rien à l'ELU ; la flexion n'est pas vérifiée ici."
        _name_unused(context, idle, "M", reason)


def _of_lever_arms(context: Context, keys: ShearKeys, cases: Sequence[Ultimate]) -> None:
    free = [case for case in cases if not case.lever.is_given]
    computed = [case for case in free if case.station.is_stressed]
    blind = [case for case in computed if case.station.M is None]
    if len(computed) < len(free):
        context.assume(keys, "z", "Sans effort normal ni câble, le bras de levier vaut 0,9 d.")
    if computed:
        sentence = "Sous un effort normal ou des câbles, le bras de levier est déduit de la zone comprimée, sans dépasser 0,9 d."
        if blind:
            sentence += " Faute de moment, cette zone est prise du côté le plus défavorable."
        context.assume(keys, "z", sentence)
    if doubtful := [case for case in cases if case.lever.exceeds_equilibrium]:
        reason = f"Au cas {named(doubtful)}, le bras de levier donné dépasse"
        limit = "celui de l'équilibre du béton comprimé" if keys.section else "0,9 d"
        context.settle(LEVER_ARM.open(f"{reason} {limit} : retirez-le, ou justifiez-le."))
    elif unknown := [case for case in blind if case.station.is_prestressed]:
        reason = f"Au cas {named(unknown)}, il ignore la surtension des câbles, qui le réduit"
        context.settle(LEVER_ARM.open(f"{reason} : donnez « M », ou « z »."))
    elif computed:
        context.settle(LEVER_ARM.included("Déduit de la zone comprimée."))
