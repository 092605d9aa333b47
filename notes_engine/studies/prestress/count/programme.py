"""What an estimate of the number of cables leaves open, and what it assumes."""

from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.count.keys import CountKeys, Family
from notes_engine.studies.prestress.section import phases

ESTIMATE = Topic("nombre-cables", "le nombre de câbles nécessaire")
SECONDARY = Topic("hyperstatique-cables", "l'effet hyperstatique des câbles ajoutés ou retirés")
LOSSES = Topic("pertes-cables", "le nombre de câbles toutes pertes faites")
FAMILY = Topic("famille-cables", "les câbles en place de chaque famille")


def _has_secondary_moment(family: Family, context: Context) -> bool:
    return any(family.etude.silent(context).moments.secondary(family.phase, "m"))


def _has_losses_to_come(family: Family, context: Context) -> bool:
    study, force = family.etude, family.etude.silent(context).prestress.probable_force
    service = [phase for phase in (*study.phases, *phases.assumed_long_term(study)) if phase.in_service]
    alike = [phase for phase in service if study.stressed(phase) == study.stressed(family.phase)]
    return min(map(force, alike)) < 0.99 * force(family.phase)


def programme(keys: CountKeys, context: Context) -> list[Point]:
    points, families = [ESTIMATE.included("C'est une estimation, qui ne vaut pas vérification.")], keys.familles
    if names := [f"« {f.nom} »" for f in families if not f.hyperstatique and _has_secondary_moment(f, context)]:
        cure = f"donnez « hyperstatique » pour {', '.join(names)}"
        points.append(SECONDARY.open(f"La section a un moment hyperstatique : {cure}."))
    if names := [f"« {f.nom} »" for f in families if _has_losses_to_come(f, context)]:
        points.append(LOSSES.open(f"Pour {', '.join(names)}, terminez les phases de la section par le long terme."))
    if names := [f"« {f.nom} »" for f in families if not f.on_its_side]:
        reason = "la section n'a aucun câble du même côté du centre de gravité : vérifiez la « cote »"
        points.append(FAMILY.open(f"Pour {', '.join(names)}, {reason}."))
    return points


def remark(keys: CountKeys, context: Context) -> None:
    for family in keys.familles:
        who, placed = f"Les câbles de la famille « {family.nom} »", family.etude.layers
        if not family.hyperstatique:
            context.assume(family, "hyperstatique", f"{who} sont supposés sans effet hyperstatique.")
        if len({si(placed[k].cable.owner.aire) for k in keys.layers(family)}) > 1:
            context.assume(family, "etude", f"{who} ont la force moyenne des câbles en place, qui sont inégaux.")
        if keys.layers(family) != family.on_its_side:
            context.assume(family, "etude", f"{who} sont tous ceux de la section, quelle que soit leur cote.")
        if family.etude.hourdis:
            context.assume(family, "etude", f"{who} qui sont ajoutés ou retirés agissent sur la section complète.")
