"""Gives each column of a header its part: a key of the cases, a label of the rows, or none."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from notes_engine.framework.forces import ForceTable, Request, is_load
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.headings import Header, Heading, letters_of, name_of
from notes_engine.inputs.tables.presets import Preset
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.quantities import kinds

_COMPONENTS = {
    "y": {"N": ["N"], "V_y": ["V_y"], "V_z": ["V_z", "V"], "M_y": ["M_y", "M"], "M_z": ["M_z"], "V": ["V", "V_z"], "M": ["M", "M_y"]},
    "z": {"N": ["N"], "V_y": ["V_z"], "V_z": ["V_y", "V"], "M_y": ["M_z", "M"], "M_z": ["M_y"], "V": ["V", "V_y"], "M": ["M", "M_z"]},
}  # fmt: skip
"""By the table's strong axis: the components of the table that each key of a case takes."""
_PRESET_ROLES = {role.name.lower(): role for role in Role}
_OTHER_SPELLINGS = {"s": "espacement"}
"""The key that the study itself has for the same datum."""


@dataclass(frozen=True)
class Options:
    """All that decides how a header is read."""

    table: ForceTable
    request: Request
    preset: Preset | None

    @property
    def declared_axis(self) -> str:
        return self.table.axe_fort or (self.preset.facts.get("strong_axis", "") if self.preset else "")

    def components(self, key: str) -> list[str]:
        return _COMPONENTS[self.declared_axis or "y"].get(key, [])

    def asked(self, key: str) -> list[str]:
        """The headings that the user gives for a key."""
        given = self.table.colonnes.get(key, [])
        return [given] if isinstance(given, str) else given


def called(headings: Sequence[Heading], name: str) -> list[Heading]:
    """Of headings that differ only by their case or their unit, the one that is spelt as given."""
    alike = [heading for heading in headings if heading.is_called(name)]
    return [heading for heading in alike if name in (heading.shown, heading.label)] or alike


@dataclass(frozen=True)
class Columns:
    header: Header
    options: Options

    @cached_property
    def ignored(self) -> list[Heading]:
        return [h for name in self.options.table.ignorer for h in called(self.header.headings, name)]

    @cached_property
    def _free(self) -> list[Heading]:
        names = [name for key in self.options.table.colonnes for name in self.options.asked(key)]
        taken = self.ignored + [heading for name in names for heading in called(self.header.headings, name)]
        return [heading for heading in self.header.headings if heading.text and heading not in taken]

    def _of_preset(self, components: Sequence[str]) -> list[Heading]:
        forces = self.options.preset.forces if self.options.preset else {}
        names = {name_of(text) for component in components for text in forces.get(component, [])}
        return [h for h in self._free if h.name in names and (h.is_a_load or not h.known_units)]

    def _candidates(self, key: str) -> Iterator[list[Heading]]:
        """For a force, in order of preference."""
        components, preset = self.options.components(key), self.options.preset
        yield self._of_preset(components)
        claimed = self._of_preset(list(preset.forces)) if preset else []
        free = [h for h in self._free if h not in claimed and (h.is_a_load or not h.known_units)]
        symbols = [name for component in components for name in vocabulary.SYMBOLS[component]]
        for name in symbols or [name_of(key)]:
            yield [heading for heading in free if heading.name in (name, f"{name}ed")]
        suffixes = vocabulary.SUFFIXES.get(self.options.request.state, ()) if self.options.request.state else ()
        words = [word for component in components for word in vocabulary.WORDS[component]]
        for name in words + [name + suffix for name in symbols + words for suffix in suffixes]:
            yield [h for h in free if h.name == name and (h.is_a_load or key in self.options.table.unites)]

    def _found(self, key: str) -> list[Heading]:
        case = self.options.request.case
        if key in self.options.table.colonnes:
            return [heading for name in self.options.asked(key) for heading in called(self.header.headings, name)]
        if is_load(case, key):
            return next(filter(None, self._candidates(key)), [])
        if key == "x":
            groups = ([h for h in self._free if h.name == name] for name in vocabulary.ABSCISSAE)
            return next(filter(None, groups), [])
        if case.measures()[key].kind not in (kinds.LENGTH, kinds.AREA):
            return [heading for heading in self._free if heading.name == name_of(key)]
        # D may be a distance and Z a coordinate: geometry replaces the study's only under its exact key.
        exact = [h for h in self._free if re.sub("[ _]", "", h.label) == key.replace("_", "")]
        return exact or [h for h in self._free if h.label.lower() == _OTHER_SPELLINGS.get(key) and h.units]

    @cached_property
    def read(self) -> Mapping[str, list[Heading]]:
        """By key. Several columns for one key are the sides of an envelope if the user lists them, or else a doubt."""
        found = {key: self._found(key) for key in self.options.request.case.measures()}
        return {key: headings for key, headings in found.items() if headings}

    @cached_property
    def loads(self) -> list[Heading]:
        case = self.options.request.case
        return [heading for key, headings in self.read.items() if is_load(case, key) for heading in headings]

    def is_from_preset(self, key: str) -> bool:
        return key in self.read and self.read[key] == self._of_preset(self.options.components(key))

    def _roles(self, heading: Heading) -> tuple[Role, ...]:
        """Several for a column such as "Barre/Noeud/Cas"."""
        parts = [vocabulary.role_of(part) for part in heading.label.split("/")]
        if len(parts) > 1 and all(part not in (None, Role.OTHER) for part in parts):
            return tuple(filter(None, parts))
        spellings = {letters_of(heading.label), letters_of(heading.shown)} - {""}
        for role, texts in self.options.preset.labels.items() if self.options.preset else ():
            if spellings & set(map(letters_of, texts)):
                return (_PRESET_ROLES[role],)
        if heading.is_a_load or not (heading.text or heading.above):
            return ()
        found = vocabulary.role_of(heading.label if heading.alias or heading.shown == heading.text else heading.shown)
        if found is None and heading.name in vocabulary.NAMES:
            return (Role.CASE,)
        return (found,) if found else ()

    @cached_property
    def labels(self) -> Mapping[Heading, tuple[Role, ...]]:
        taken = [heading for key, headings in self.read.items() if key != "x" for heading in headings]
        roles = {h: self._roles(h) for h in self.header.headings if h not in taken and h not in self.ignored}
        return {heading: found for heading, found in roles.items() if found}

    @cached_property
    def name(self) -> Heading | None:
        """The column that names the cases, if one does."""
        if "nom" in self.options.table.colonnes:
            return next((h for name in self.options.asked("nom") for h in called(self.header.headings, name)), None)
        cases = [heading for heading, roles in self.labels.items() if Role.CASE in roles]
        preferred = (heading for name in vocabulary.NAMES for heading in cases if heading.name == name)
        return next(preferred, cases[0] if cases else None)

    def has(self, role: Role) -> bool:
        return any(role in roles for roles in self.labels.values())

    @property
    def score(self) -> int:
        """How well this row would do as the header."""
        preset = self.options.preset
        is_recognised = preset is not None and preset.recognises(self.header.headings)
        return len(self.read) + (self.name is not None) + is_recognised if self.loads else 0
