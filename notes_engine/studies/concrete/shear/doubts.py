"""The points of a concrete web that only its results can open: a datum that a verdict rests on, and that is in doubt."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from notes_engine.codes import topics
from notes_engine.framework.cases import ALL_CHECKS, swept, worst_verdict
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Verdict
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import si, u
from notes_engine.studies.concrete.shear.flanges import is_too_thick, is_understated
from notes_engine.studies.concrete.shear.keys import ShearKeys
from notes_engine.studies.concrete.shear.remarks import named
from notes_engine.studies.concrete.shear.service import Service
from notes_engine.studies.concrete.shear.ultimate import Ultimate

LINK_DIRECTION = Topic("sens-cadres", "le sens des cadres inclinés")
RESAL_DIRECTION = Topic("sens-resal", "le sens de l'effet Résal")
TRANSMISSION = Topic("transmission", "la précontrainte dans sa longueur de transmission")
REPEATED_PRESTRESS = Topic("effort-normal-cables", "l'effort normal donné en plus des câbles")
OTHER_JUNCTIONS = Topic("autres-jonctions", "la jonction de la seconde membrure")
JUNCTION_SIZES = Topic("dimensions-jonctions", "l'épaisseur et le moment statique des jonctions")


def _resists(case: Ultimate, **changes: object) -> bool:
    trial = Ultimate.of(case.web, case.station.trial(**changes), case.junctions)
    return worst_verdict(swept(case.web.sheet, lambda: trial.check(ALL_CHECKS))[0]) is Verdict.PASSED


def _rests_on(case: Ultimate, **changes: object) -> bool:
    return not _resists(case, **changes) and _resists(case)


def _reversed_slabs(case: Ultimate) -> dict[str, object]:
    return {key: -case.station.peek(key) for key in ("alpha_s", "alpha_i")}


def _resal(cases: Sequence[Ultimate]) -> Iterator[Point]:
    """One outline cannot tell which way the depth varies."""
    doubtful = [case for case in cases if case.station.N_s is not None and _rests_on(case, **_reversed_slabs(case))]
    if doubtful:
        yield RESAL_DIRECTION.open(
            f"Au cas {named(doubtful)}, la section ne résisterait pas avec des angles de signe contraire. Confirmez "
            "qu'ils sont positifs si la hauteur croît avec x, et négatifs si elle décroît."
        )


def _transmission(keys: ShearKeys, cases: Sequence[Ultimate]) -> Iterator[Point]:
    """`alpha_l` acts on (6.4) alone: it is one number for all the sections, whose force may already allow for it."""
    if (share := keys.peek("alpha_l")) in (None, 1):
        return

    def rests_on_the_whole_force(case: Ultimate) -> bool:
        station = case.station
        if not station.is_prestressed:
            return False
        # (6.4) already reduces the compression: only the relief by the slope is then in doubt.
        is_slope_alone = case.is_within_scope and case.concrete_alone.is_uncracked and not case.needs_links
        own, cable_key = ("alpha_P", "angle") if is_slope_alone else ("P", "P")
        cables = [cable.model_copy(update={cable_key: share * cable.peek(cable_key)}) for cable in station.cables]
        return _rests_on(case, cables=cables) if cables else _rests_on(case, **{own: share * station.peek(own)})

    if doubtful := list(filter(rests_on_the_whole_force, cases)):
        yield TRANSMISSION.open(
            f"Au cas {named(doubtful)}, la section ne résiste qu'avec toute la force des câbles, car « alpha_l » ne "
            "réduit que la résistance non fissurée. Donnez la force transmise à cette section, et retirez « alpha_l »."
        )


def _inclined_links(keys: ShearKeys, cases: Sequence[Ultimate]) -> Iterator[Point]:
    if not keys.cadres or si(keys.cadres.angle) > si(89 * u.degree):
        return
    signs: dict[float | None, set[bool]] = defaultdict(set)
    for case in cases:
        if case.is_within_scope and case.needs_links:
            V_Ed, combinations = case.forces.shear
            forces = [V for V in (si(V_Ed), *combinations) if abs(V) > si(case.concrete_alone.V_Rd_c)]
            signs[None if case.station.x is None else si(case.station.x)].update(V > 0 for V in forces)
    if any(len(found | signs.get(None, set())) > 1 for found in signs.values()):
        yield LINK_DIRECTION.open(
            "L'effort tranchant change de signe, et des cadres inclinés n'en reprennent qu'un. "
            "Distinguez les sections par « x », ou prenez des cadres droits."
        )


def _junctions(keys: ShearKeys, case: Ultimate) -> Iterator[Point]:
    if not case.junctions or not (flanges := case.web.profile.flanges):
        return
    cutting = {side: [placed.junction for placed in case.junctions if side in placed.sides] for side in flanges}
    if len(case.junctions) < len(flanges) or not all(cutting.values()):
        yield OTHER_JUNCTIONS.open("Le contour a deux membrures, et « jonctions » n'en décrit qu'une.")
    reasons = [
        f"« {junction.nom} » est plus épaisse que les membrures du contour."
        for junction in keys.jonctions
        if is_too_thick(junction, list(flanges.values()))
    ]
    for side, flange in flanges.items():
        is_described = len(case.junctions) >= len(flanges) or any(placed.sides == [side] for placed in case.junctions)
        if is_described and cutting[side] and is_understated(cutting[side], flange, keys.web_count):
            reasons.append(
                f"Les débords de la membrure {'supérieure' if side > 0 else 'inférieure'} du contour ont un plus grand "
                "moment statique que ses jonctions : ajoutez celle du nu de l'âme, ou donnez « nombre_ames »."
            )
    if reasons:
        yield JUNCTION_SIZES.open(" ".join(reasons))


def _axial_force(keys: ShearKeys, cases: Sequence[Ultimate | Service]) -> Iterator[Point]:
    """An analysis program that models the tendons gives their force within N."""
    sign = -1 if keys.peek("N_positif") == "traction" else 1

    def repeats(case: Ultimate | Service) -> bool:
        P = sum(si(tendon.peek("P") or 0) for tendon in (case.station, *case.station.peek("cables")))
        return P > 0 and 0.8 * P <= sign * si(case.station.peek("N") or 0) <= 1.2 * P

    if doubtful := list(filter(repeats, cases)):
        yield REPEATED_PRESTRESS.open(
            f"Au cas {named(doubtful[:1])}, « N » est proche de la force des câbles, qui lui est ajoutée. Confirmez qu'il ne la "
            "contient pas déjà."
        )


def at_ultimate(context: Context, keys: ShearKeys, cases: Sequence[Ultimate]) -> None:
    points = *_resal(cases), *_transmission(keys, cases), *_inclined_links(keys, cases), *_junctions(keys, cases[0])
    for point in (*points, *_axial_force(keys, cases)):
        context.settle(point)


def in_service(context: Context, keys: ShearKeys, cases: Sequence[Service]) -> None:
    for point in _axial_force(keys, cases):
        context.settle(point)
    if cracked := [case for case in cases if case.is_cracked_in_bending]:
        reason = f"Au cas {named(cracked)}, la flexion tend une fibre extrême au-delà de la résistance du béton"
        context.settle(topics.CRACKING.open(f"{reason}, alors que l'âme est calculée en section non fissurée."))
