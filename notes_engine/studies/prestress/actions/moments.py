"""The moment of each action along the deck, where it comes from, and the envelopes of their combinations."""

import math
from collections.abc import Sequence

from notes_engine.drawings import charts
from notes_engine.framework import arithmetic, forces
from notes_engine.framework.combining import tabulate_rules
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.note.prose import capitalised, literal
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Moment
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.actions import analysis
from notes_engine.studies.prestress.actions.analysis import Moments
from notes_engine.studies.prestress.actions.data import ACTIONS
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.actions.loads import line_loads
from notes_engine.studies.prestress.effects import LEVELS, Loads

_NAMES = {
    "g": ["M_g"],
    "superstructures": ["M_sup_1", "M_sup_2"],
    "gradient": ["M_theta"],
    "precontrainte": [f"M_h{level}" for level in LEVELS],
}
_TRAFFIC = {"Q_r": "la chaussée", "Q_t": "les trottoirs", "Q_rp": "le convoi"}
_MEANINGS = {
    "G": "le poids propre",
    "G'": "les superstructures",
    "Qr": "la charge de chaussée",
    "Qt": "celle des trottoirs",
    "Qrp": "le convoi",
    "Δθ": "le gradient thermique",
}
_FAMILY_TAGS = "r", "f", "qp", "u"
_COEFFICIENT, _MOMENT = "Coefficient", "Moment"


def _decimals(sizes: Sequence[float]) -> int:
    """One number of them for all the moments of a table: three, or more for a small deck."""
    greatest = max(map(abs, sizes))
    return max(3, 3 - math.floor(math.log10(greatest))) if greatest > 1e-6 else 3


def _moment_columns(sizes: dict[str, list[float]]) -> list[Column]:
    """From N·m."""
    decimals = _decimals([M / 1e6 for values in sizes.values() for M in values])
    return [
        Column("", [M / 1e6 for M in values], name, unit=u.MN * u.m, decimals=decimals)
        for name, values in sizes.items()
    ]


def _abscissae(deck: Deck) -> Column:
    return Column("", deck.abscissae, "x", unit=u.m)


def _worked_row(deck: Deck, rows: Sequence[Moments]) -> int:
    return max(range(len(rows)), key=lambda rank: round(abs(rows[rank]["g"][0])))


def explain(note: Note, context: Context, deck: Deck, rows: Sequence[Moments], M_theta_0: Moment | None) -> None:
    """The method, and the row where the self-weight bends the deck most."""
    note.method("bpel-actions-continu" if deck.is_continuous else "bpel-actions-isostatique")
    x = deck.abscissae[_worked_row(deck, rows)]
    place = f"x = {significant(x, 6).text}\u00a0m"
    per_load, per_restraint = (deck.moment_at(effect, x, 10) for effect in analysis.unit_effects(deck, context))
    grid = Grid("", f"En {place}", (_COEFFICIENT, _MOMENT))
    source = "Équation des trois moments" if deck.is_continuous else "Travée sur appuis simples"
    with note.cell(grid, "Poids propre", _COEFFICIENT):
        m = context.found("m_q", per_load, kinds.AREA, f"Moment d'une charge uniforme unité, en {place}", source)
    with note.cell(grid, "Poids propre", _MOMENT), note.symbols({"M_g_x": r"M_{\mathrm{g}}"}):
        note.calc(
            arithmetic.product.named("M_g_x", f"Moment du poids propre en {place}"), m, line_loads(deck, context).g
        )
    if M_theta_0 is None:
        return
    with note.cell(grid, "Gradient thermique", _COEFFICIENT):
        k = context.found("k_theta", per_restraint, kinds.RATIO, f"Coefficient du moment thermique, en {place}", source)
    with note.cell(grid, "Gradient thermique", _MOMENT), note.symbols({"M_theta_x": r"M_{\theta}"}):
        note.calc(arithmetic.product.named("M_theta_x", f"Moment thermique en {place}"), k, M_theta_0)


def traffic_columns(note: Note, deck: Deck, rows: Sequence[Moments]) -> list[Column]:
    """One pair for each load, sagging positive. The rows as they were given keep their ids."""
    with note.under(ACTIONS):
        note.merged_table(
            "Moments du trafic, en valeur nominale", forces.columns(note, deck.trafic, deck.key("trafic"))
        )
    return [
        Column(
            "",
            [row[load][rank] / 1e6 for row in rows],
            f"M_{load.replace('_', '')}_{end}",
            key=deck.key("trafic"),
            unit=u.MN * u.m,
        )
        for load in _TRAFFIC
        if load in rows[0]
        for rank, end in enumerate(("max", "min"))
    ]


def _introduce_traffic(note: Note, deck: Deck, loads: Sequence[str]) -> None:
    which = ", ".join(f"$Q_{{{load[2:]}}}$ pour {_TRAFFIC[load]}" for load in loads)
    origin = f"lus dans le fichier {literal(deck.trafic[0].reading)}" if deck.trafic[0].reading else "des données"
    sentences = [
        f"Le pont est de classe {deck.classe_pont} au sens du fascicule 61, titre II, qui définit ses charges de trafic "
        f"({which}). Leurs moments nominaux sont {origin} : la note ne les recalcule pas."
    ]
    if deck.moment_positif == "tend le haut":
        sentences.append("Donnés positifs quand ils tendent le haut, ils sont ici changés de signe.")
    note.text(" ".join(sentences))


def tabulate(note: Note, deck: Deck, rows: Sequence[Moments], traffic: Sequence[Column]) -> None:
    _introduce_traffic(note, deck, [load for load in _TRAFFIC if load in rows[0]])
    sizes = {
        names[rank]: [row[key][rank] for row in rows]
        for key, names in _NAMES.items()
        for rank in range(len(rows[0].get(key, [])))
    }
    computed = note.merged_table(
        "Moments permanents, thermique et hyperstatiques à long terme", [_abscissae(deck), *_moment_columns(sizes)]
    )
    note.table("Moments de chaque action, à long terme", [*computed, *traffic], marked=_worked_row(deck, rows))


def envelopes(note: Note, context: Context, deck: Deck, rows: Sequence[Moments]) -> None:
    loads = [Loads.found(context.background, row, deck.source) for row in rows]
    families, actions = loads[0].families(deck.classe_pont), loads[0].variants
    meanings = [f"{action} {meaning}" for action, meaning in _MEANINGS.items() if action in actions]
    note.text(f"On note {', '.join(meanings[:-1])} et {meanings[-1]} :")
    tabulate_rules(note, families, actions.__contains__)
    sizes, curves = {}, []
    for (name, family), tag in zip(families.items(), _FAMILY_TAGS, strict=True):
        for side, end in ((1, "max"), (-1, "min")):
            values = [float(sum(k * M for terms in at.worst(family, side) for k, M in terms)) for at in loads]
            sizes[f"M_{tag}_{end}"] = values
            label = capitalised(name)
            curves.append(charts.Curve(label, [M / 1e6 for M in values], peaks="outer" if tag == "u" else "none"))
    caption = "Moments extrêmes hors précontrainte (r : rare ; f : fréquent ; qp : quasi permanent ; u : ultime)"
    note.table(caption, [_abscissae(deck), *_moment_columns(sizes)], key="enveloppes")
    _draw(note, deck, curves)


def _draw(note: Note, deck: Deck, curves: Sequence[charts.Curve]) -> None:
    """From the support before the first abscissa to the one after the last."""
    xs, supports = deck.abscissae, deck.beam.supports.tolist()
    first = max(rank for rank, x in enumerate(supports) if x <= xs[0])
    last = min((rank for rank, x in enumerate(supports) if x >= xs[-1]), default=len(supports) - 1)
    marks, names = supports[first : last + 1], deck.support_names[first : last + 1]
    note.drawing(
        "Enveloppes des moments, hors précontrainte",
        lambda: charts.along(xs, curves, "Moment (MN·m)", marks, mark_names=names, height=35),
    )
