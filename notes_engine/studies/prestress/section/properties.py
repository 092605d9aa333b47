"""The chapter "Caractéristiques mécaniques": each property is stated once, if a case needs it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from notes_engine.codes.bpel import sections as rules
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.reinforced import Face
from notes_engine.note.blocks import Grid
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE, SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Inertia, Length, Modulus
from notes_engine.studies.prestress.section.before_cases import PROPERTIES, BeforeCases
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.steel import Layers, bar_row, cable_row

T = TypeVar("T")
BEAM, SLAB, COVER = ("inf", "sup"), ("h_inf", "h_sup"), ("e_inf", "e_sup")
FIBRES = {
    "inf": "de la fibre inférieure",
    "sup": "de la fibre supérieure",
    "h_inf": "de la sous-face du hourdis",
    "h_sup": "du dessus du hourdis",
    "e_inf": "du bas de la section d'enrobage",
    "e_sup": "du haut de la section d'enrobage",
}
FIBRE_ROWS = {
    "sup": "Fibre sup.",
    "inf": "Fibre inf.",
    "h_sup": "Hourdis sup.",
    "h_inf": "Hourdis inf.",
    "e_sup": "Enrobage sup.",
    "e_inf": "Enrobage inf.",
}
"""How the tables name them, and in what order."""


class _Part(NamedTuple):
    """Of the chapter. Those of one title are printed as one."""

    title: str
    rank: int


_BEAM, _WHOLE = _Part("Poutre seule, brute et nette", 0), _Part("Section brute et section nette", 1)
_HOMOGENISED = _Part("Section homogénéisée", 2)
_LEVELS, _MODULI, _INNER_MODULI, _LAYERS, _CRACKED = (_Part("Fibres et lits d'aciers", rank) for rank in range(3, 8))
_COLUMNS = {"n0": "Module, poutre seule", "n": "Module, section nette", "h": "Module, section homogénéisée"}
_MODULUS_GRID = Grid("", "Niveau", tuple(_COLUMNS.values()), tuple(FIBRE_ROWS.values()))
_INNER_GRID = replace(_MODULUS_GRID, corner="Niveau intérieur")
_CRACKED_GRID = Grid("", "Section fissurée", ("Aire des aciers, et ses moments depuis la face comprimée",))
_LAYER_GRID = Grid("", "Lit", ("Profondeur sous le dessus", "Section efficace après fissuration"))


@dataclass(frozen=True, eq=False)
class Resisting:
    """A section that takes some of the loads. `tag` is the subscript of its properties."""

    elastic: Elastic
    tag: str


class Place(NamedTuple):
    """A stated level. `tag` is the subscript of what holds there, and `row` its name in the tables."""

    z: Length
    tag: str
    row: str

    @property
    def is_face(self) -> bool:
        return self.tag in (*BEAM, *SLAB)


@dataclass(frozen=True)
class Properties:
    """Wherever `early` is set, the beam stands without its slab."""

    keys: SectionKeys
    context: Context
    layers: Layers
    stated: BeforeCases

    def _once(self, part: _Part, key: Hashable, state: Callable[[], T]) -> T:
        def in_its_part() -> T:
            with self.context.sheet.group(*part):
                return state()

        return self.stated.under(PROPERTIES, key, in_its_part)

    def gross(self, early: bool = False) -> Elastic:
        def state() -> Elastic:
            if not self.keys.hourdis:
                return self.keys.section.state(self.context, "B")
            region = self.keys.region(early)
            subject = "de la poutre seule" if early else "de la poutre et de son hourdis"
            names = ("B_0", "z_G_0", "I_0") if early else ("B", "z_G", "I")
            sizes = region.area, region.z_G, region.inertia
            return SectionProperties(self.context, subject=subject).elastic(sizes, names)

        return self._once(_BEAM if early else _WHOLE, ("gross", early), state)

    def net(self, early: bool = False) -> Elastic:
        return self.under_permanent_loads(early).elastic

    def under_permanent_loads(self, early: bool) -> Resisting:
        def state() -> Resisting:
            tag = "n0" if early else "n"
            formula = rules.net_section.indexed(tag)
            return Resisting(self.context.sheet.calc(formula, self.gross(early), self.layers.ducts), tag)

        return self._once(_BEAM if early else _WHOLE, ("net", early), state)

    def under_variable_loads(self, phase: Phase) -> Resisting:
        keys = self.keys
        if not phase.in_service or phase.avant_hourdis or keys.charges_variables == "nette":
            return self.under_permanent_loads(phase.avant_hourdis)
        stressed, net = keys.stressed(phase), self.net()

        def state() -> Resisting:
            steel = [self.layers.cables[k] for k in stressed]
            if keys.charges_variables == "homogene avec barres":
                steel += self.layers.bars
            return Resisting(self.context.sheet.calc(rules.homogenised_section.indexed("h"), net, steel), "h")

        return self._once(_HOMOGENISED, ("homogenised", *stressed), state)

    def level(self, fibre: str) -> Length:
        def state() -> Length:
            keys, source = self.keys, ON_OUTLINE
            if fibre in COVER:
                source = "Donnée de l'étude" if keys.section_enrobage else "Déduite des câbles"
            size, outline = keys.levels[fibre], keys.section if fibre in BEAM else None
            return self.context.found(f"z_{fibre}", size, kinds.LENGTH, f"Cote {FIBRES[fibre]}", source, of=outline)

        return self._once(_LEVELS, ("level", fibre), state)

    def top(self, face: Face) -> Length:
        """Of a face that is the upper one."""
        return self.level("sup" if face.level <= self.keys.levels["sup"] else "h_sup")

    def fibre(self, fibre: str) -> Place:
        return Place(self.level(fibre), fibre, FIBRE_ROWS[fibre])

    def cable(self, rank: int) -> Place:
        return Place(self.layers.cables[rank].z, f"p{rank + 1}", cable_row(rank + 1))

    def bar(self, number: int) -> Place:
        return Place(self.layers.bars[number - 1].z, f"s{number}", bar_row(number))

    def modulus(self, section: Resisting, place: Place) -> Modulus:
        # With a slab, the faces alone need the three columns, which leave a formula little room.
        is_apart = self.keys.hourdis and not place.is_face
        part, grid = (_INNER_MODULI, _INNER_GRID) if is_apart else (_MODULI, _MODULUS_GRID)

        def state() -> Modulus:
            formula = rules.section_modulus.named(f"W_{place.tag}_{section.tag}")
            with self.context.sheet.cell(grid, place.row, _COLUMNS[section.tag]):
                return self.context.sheet.calc(formula, section.elastic, place.z)

        return self._once(part, (section, place.tag), state)

    def depth(self, face: Face, layer: Place) -> Length:
        """From the compressed face."""
        if face.side < 0:
            return layer.z
        top = self.top(face)

        def state() -> Length:
            formula = arithmetic.remainder.named(f"d_{layer.tag}", "Profondeur du lit")
            with self.context.sheet.cell(_LAYER_GRID, layer.row, _LAYER_GRID.columns[0]):
                return self.context.sheet.calc(formula, top, [layer.z])

        return self._once(_LAYERS, ("depth", layer.tag, face.level), state)

    def bonded_area(self, rank: int) -> Area:
        def state() -> Area:
            share = Strengths(self.context, self.keys.materiaux)["adherence"]
            title = f"Section efficace du lit {rank + 1} après fissuration"
            with self.context.sheet.cell(_LAYER_GRID, self.cable(rank).row, _LAYER_GRID.columns[1]):
                formula = arithmetic.product.named(f"A_pe{rank + 1}", title)
                return self.context.sheet.calc(formula, share, self.layers.cables[rank].A)

        return self._once(_LAYERS, ("bonded", rank), state)

    def cracked_steel(self, face: Face, steel: Sequence[tuple[Area, Place]]) -> tuple[Area, Modulus, Inertia]:
        """What these layers add to the cracked section, about its compressed face."""
        areas, depths = [A for A, _ in steel], [self.depth(face, place) for _, place in steel]

        def state() -> tuple[Area, Modulus, Inertia]:
            has_cables = len(steel) > len(self.layers.bars_below(face.region.extent[1]))
            row = f"{'Câbles et barres' if has_cables else 'Barres seules'}, depuis {face_name(face)}"
            with self.context.sheet.cell(_CRACKED_GRID, row, _CRACKED_GRID.columns[0]):
                return self.context.sheet.calc(rules.cracked_steel, areas, depths)

        return self._once(_CRACKED, (face.level, *(place.tag for _, place in steel)), state)

    def slab(self) -> tuple[Length, Length, Length]:
        """Its width, its thickness and the level of its centre."""

        def state() -> tuple[Length, Length, Length]:
            slab, context = self.keys.hourdis, self.context
            assert slab
            b, e = context.field("b_h", slab, "largeur"), context.field("e_h", slab, "epaisseur")
            return b, e, SectionProperties(context, subject="du hourdis").centroid(self.keys.slab.z_G, "z_h")

        return self._once(_WHOLE, "slab", state)


def face_name(face: Face) -> str:
    return "le dessus" if face.side > 0 else "le dessous"
