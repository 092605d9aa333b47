"""Rows that are not cases of this study, though nothing of the user's excludes them, and doubts on those that are kept."""

import re
from collections.abc import Callable, Iterator, Sequence

from notes_engine.framework.forces import LimitState
from notes_engine.framework.table_reading import Bar
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.columns import Options
from notes_engine.inputs.tables.findings import listed
from notes_engine.inputs.tables.headings import letters_of
from notes_engine.inputs.tables.part import Part
from notes_engine.inputs.tables.rows import Line
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.note.programme import Point, Topic

Doubt = Point | Bar
_OTHER_PROFILES = Topic("autres-sections", "les barres du tableau d'efforts qui sont d'un autre profilé")
_WRONG_PROFILE = Topic("section-du-modele", "les efforts calculés avec le profilé de l'étude")
_MISSING_CASES = Topic("cas-manquants", "les cas qui manquent au tableau d'efforts")
_CONCOMITANCE = Topic("enveloppe", "les efforts concomitants des valeurs extrêmes")
_FACTORS = Topic("ponderation", "la pondération des efforts du tableau")
_SECTIONS = Topic("sections-multiples", "les barres du tableau d'efforts qui peuvent être d'une autre section")


def _lines(parts: Sequence[Part]) -> list[Line]:
    return [line for part in parts for line in part.lines]


def _exceeds(part: Part, lines: Sequence[Line], others: Sequence[Line]) -> bool:
    """Whether `lines` hold a force beyond those of `others`, in either direction."""
    for heading in part.columns.loads:
        sizes, bounds = list(part.sizes(lines, heading)), [0.0, *part.sizes(others, heading)]
        if sizes and (max(sizes) > max(bounds) or min(sizes) < min(bounds)):
            return True
    return False


def _leave(parts: Sequence[Part], is_left: Callable[[Line], bool], reason: str) -> None:
    for part in parts:
        part.leave([line for line in part.lines if is_left(line)], reason)


def _profiles(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    own, found = options.request.profile, dict.fromkeys(line.profile for line in _lines(parts))
    others = [name for name in found if name and name != own]
    if not own or not others:
        return
    if own not in found:
        yield _WRONG_PROFILE.open(
            f"Les efforts sont ceux d'un modèle en {listed(others)}, et l'étude porte sur un {own}."
        )
    elif options.table.selects("section"):
        yield _WRONG_PROFILE.open(f"Des lignes en {listed(others)} sont vérifiées comme si elles étaient en {own}.")
    else:
        _leave(parts, lambda line: line.profile in others, f"autre profilé ({listed(others)})")
        yield _OTHER_PROFILES.open(
            f"Les lignes en {listed(others)} ne sont pas vérifiées ici. Faites une étude par profilé, avec "
            f'lignes = {{ section = "{own}" }}.'
        )


def _other_sections(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    """Where no designation can sort them out. An office's « Section » may also be a place, such as « Appui »."""
    lines = _lines(parts)
    labels = (line.labels.get(Role.SECTION, "") for line in lines)
    found = dict.fromkeys(label and (line.profile or label) for line, label in zip(lines, labels, strict=True))
    names = [name for name in found if name]
    is_export = options.preset or parts[0].sheet.program
    are_shapes = any(line.profile for line in lines) or any(re.search(r"\d ?[x×*] ?\d|PRS", name) for name in names)
    is_sorted = options.table.selects("section") or (options.request.profile and all(line.profile for line in lines))
    if len(names) > 1 and (is_export or are_shapes) and not is_sorted:
        yield _SECTIONS.open(
            f"Des lignes de plusieurs sections ({listed(names)}) sont vérifiées avec celle de l'étude. Choisissez-les par "
            'lignes = { section = "…" }.'
        )


def _limit_states(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    own, states = options.request.state, {line.state for line in _lines(parts)}
    other = LimitState.SERVICE if own is LimitState.ULTIMATE else LimitState.ULTIMATE
    if own is None or other not in states:
        return
    if states == {other}:
        if own is LimitState.ULTIMATE and options.table.selects("etat"):
            yield _FACTORS.open("Les lignes choisies sont à l'ELS, et elles sont vérifiées comme des cas ultimes.")
        elif own is LimitState.ULTIMATE:
            yield Bar(
                "État limite des efforts",
                "Toutes les lignes retenues sont des combinaisons de service, et l'étude attend des cas ultimes. Donnez "
                'ceux-ci ; si ces lignes sont voulues, ajoutez lignes = { etat = "ELS" }.',
            )
        return
    for part in parts if own is LimitState.ULTIMATE else ():
        service, kept = ([line for line in part.lines if (line.state is other) == side] for side in (True, False))
        if kept and _exceeds(part, service, kept):
            yield _MISSING_CASES.open("Une ligne de service, qui n'est pas vérifiée, dépasse tous les cas ultimes.")
    _leave(parts, lambda line: line.state is other, f"combinaison à l'{other}")


def _is_envelope(line: Line) -> bool:
    step, case = line.labels.get(Role.STEP, "").lower(), line.labels.get(Role.CASE, "").lower()
    return line.is_extreme or step in ("max", "min") or bool(vocabulary.ENVELOPE.fullmatch(case))


def _sum_up(part: Part, extremes: Sequence[Line], cases: Sequence[Line]) -> bool:
    """A case that is merely called Max has forces that no other row has."""
    return not _exceeds(part, extremes, cases) and all(
        set(map(abs, part.sizes(extremes, heading))) <= {0.0, *map(abs, part.sizes(cases, heading))}
        for heading in part.columns.loads
    )


def _extremes(parts: Sequence[Part]) -> Iterator[Doubt]:
    for part in parts:
        extremes, cases = ([line for line in part.lines if line.is_extreme == side] for side in (True, False))
        if cases and extremes and _sum_up(part, extremes, cases):
            part.leave(extremes, "valeurs extrêmes des autres lignes")
        if (
            any(map(_is_envelope, part.lines))
            and sum(any(part.sizes(part.lines, heading)) for heading in part.columns.loads) > 1
        ):
            yield _CONCOMITANCE.open(
                "Une ligne d'enveloppe est vérifiée comme un cas, bien que ses efforts puissent ne pas être concomitants : "
                "le maximum de l'un peut aller avec le minimum d'un autre. Exportez les combinaisons."
            )


def _simple_cases(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    def is_simple(line: Line) -> bool:
        if nature := letters_of(line.labels.get(Role.NATURE, "")):
            return nature in ("linstatic", "lc", "loadcase", "simple")
        return line.state is None and vocabulary.seems_unfactored(line.labels.get(Role.CASE, ""))

    lines = _lines(parts)
    others = [line for line in lines if not is_simple(line)]
    are_actions = all(not line.state and vocabulary.may_be_an_action(line.labels.get(Role.CASE, "")) for line in others)
    if options.request.state is LimitState.ULTIMATE and len(others) < len(lines) and are_actions:
        yield _FACTORS.open("Ses lignes semblent être des cas de charge simples ou de service, et non des cas ultimes.")


def _reduced_cases(parts: Sequence[Part], options: Options) -> Iterator[Doubt]:
    names = (f"{line.labels.get(Role.STATE, '')} {line.labels.get(Role.CASE, '')}" for line in _lines(parts))
    if options.request.is_characteristic and all(map(vocabulary.REDUCED.search, names)):
        yield _FACTORS.open(
            "Les lignes lues pour « els » semblent être des combinaisons fréquentes ou quasi permanentes, et non "
            "caractéristiques."
        )


def screen(parts: Sequence[Part], options: Options) -> list[Doubt]:
    """Takes from `parts` the rows of another profile or limit state, and those that only sum up the others."""
    doubts = [*_profiles(parts, options), *_limit_states(parts, options)]
    if not options.request.case.names_repeat:
        doubts += _extremes(parts)
    doubts += [*_other_sections(parts, options), *_simple_cases(parts, options), *_reduced_cases(parts, options)]
    return list(dict.fromkeys(doubts))
