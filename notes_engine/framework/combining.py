"""Tells a combination of actions as the sum of its terms, and the rules that it was chosen among."""

from collections.abc import Callable, Mapping, Sequence

from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.values import Clause
from notes_engine.framework.combinations import Combination, OneOf, Rule, Term, Variant, combined
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.kinds import Amount, Kind
from notes_engine.quantities.numbers import significant


def summed(
    context: Context, terms: Sequence[tuple[float, Amount]], kind: Kind, name: str, title: str, clause: Clause
) -> Amount:
    """`terms` are (factor, effect)."""
    if not terms:
        return context.found(name, 0, kind, title, "Aucune action n'y contribue")
    if len(terms) == 1 and terms[0][0] == 1:
        return context.sheet.alias(name, terms[0][1], title)
    formula = combined.under(clause).named(name, title)
    return context.sheet.calc(formula, [Coefficient(k) for k, _ in terms], [effect for _, effect in terms])


class Terms(StatedOnce):
    def __init__(self, context: Context, combination: Combination, clause: Clause, source: str) -> None:
        super().__init__()
        self.context, self.combination, self.clause, self.source = context, combination, clause, source

    def _effect(self, variant: Variant, force: str, kind: Kind, noun: str) -> Amount:
        name, size = f"{force}_{variant.action}", variant.forces[force]
        return self.once(name, lambda: self.context.found(name, size, kind, f"{noun} : {variant.label}", self.source))

    def total(
        self,
        forces: Mapping[str, str],
        kind: Kind,
        name: str,
        title: str,
        keep: Callable[[Variant], bool] | None = None,
    ) -> Amount:
        """`forces` gives the noun of each force that is added up."""
        if self.context.is_silent:  # The same sum, without naming its terms: a bridge asks for thousands.
            total = 0.0
            for factor, variant in self.combination.picks:
                if keep is None or keep(variant):
                    for force in forces:
                        total += factor * variant.forces.get(force, 0.0)
            return float(total)
        picks = [
            (factor, self._effect(variant, force, kind, noun))
            for factor, variant in self.combination.picks
            for force, noun in forces.items()
            if variant.forces.get(force) and (keep is None or keep(variant))
        ]
        return summed(self.context, picks, kind, name, title, self.clause)


def _written(terms: Sequence[Term | OneOf], exists: Callable[[str], bool]) -> str:
    parts = []
    for term in terms:
        if isinstance(term, OneOf):
            groups = [text for group in term.groups if (text := _written(group, exists))]
            parts += [f"[{' ou '.join(groups)}]"] if len(groups) > 1 else groups
        elif exists(term.action):
            factors = [significant(x, 6).text for x in dict.fromkeys((term.unfavourable, term.favourable)) if x]
            factor = f"({' ou '.join(factors)})" if len(factors) > 1 else factors[0]
            parts.append(term.action if factor == "1" else f"{factor}\u00a0{term.action}")
    return " + ".join(parts)


def tabulate_rules(
    note: Note,
    families: Mapping[str, Sequence[Rule]],
    exists: Callable[[str], bool],
    caption: str = "Combinaisons d'actions",
) -> None:
    rows = [(family, rule.name, _written(rule.terms, exists)) for family, rules in families.items() for rule in rules]
    headings = "État limite", "Combinaison", "Termes"
    note.table(
        caption,
        [Column(heading, cells) for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)],
    )
