"""What holds for all the sections of a concrete web: its data and its properties, each stated once, when first needed."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from notes_engine.codes.en1992 import lever_arm
from notes_engine.codes.en1992 import shear as clauses
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.framework.model import Model
from notes_engine.framework.sweep import Sheet
from notes_engine.mechanics import webs
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.strips import Strips, strips
from notes_engine.note.blocks import Grid
from notes_engine.parts.materials.properties import BarProperties, ConcreteProperties
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Length, Modulus
from notes_engine.studies.concrete.shear.headings import DATA, PROPERTIES
from notes_engine.studies.concrete.shear.keys import ROUNDING, Ducts, ShearKeys

T = TypeVar("T")
_DATA = {
    "b_w": "Largeur de l'âme",
    "n_w": "Nombre d'âmes",
    "n_g": "Nombre de gaines",
    "phi_g": "Diamètre des gaines",
    "d": "Hauteur utile",
    "z": "Bras de levier",
    "A_sl": "Armatures longitudinales tendues",
    "alpha_l": "Part transmise de la précontrainte",
    "A_sw": "Section d'un cours de cadres",
    "s": "Espacement des cadres",
    "s_t": "Espacement des brins",
    "alpha": "Angle des cadres",
    "cot_theta": "Cotangente de l'angle des bielles",
}
"""The description of each, in the order of the note."""
JUNCTIONS_RANK, FORCES_RANK = len(_DATA), len(_DATA) + 1
"""Their tables follow these data."""
_ON_OUTLINE_RANK, _LEVELS_RANK, _DERIVED_RANK = range(3)
"""Among the properties."""
_HEIGHT, _FIRST_MOMENT = "Cote", "Moment statique"
_LEVELS = Grid("", "Niveau", (_HEIGHT, _FIRST_MOMENT))


def description_of(name: str) -> str:
    return _DATA[name]


@dataclass(frozen=True)
class Level:
    tag: str
    z: float
    name: str
    where: str
    """Follows "au niveau"."""


@dataclass(frozen=True)
class Web:
    context: Context
    keys: ShearKeys
    _stated: StatedOnce = field(default_factory=StatedOnce)

    @property
    def sheet(self) -> Sheet:
        return self.context.sheet

    @cached_property
    def concrete(self) -> ConcreteProperties:
        return ConcreteProperties(self.context, self.keys.beton)

    @cached_property
    def bars(self) -> BarProperties:
        return BarProperties(self.context, self.keys.armatures)

    @cached_property
    def is_french(self) -> bool:
        return self.context.annex.set_name.startswith("france")

    def once(self, key: Hashable, state: Callable[[], T]) -> T:
        return self._stated.once(key, state)

    def _among_data(self, name: str, state: Callable[[], Amount]) -> Amount:
        with self.sheet.under(DATA), self.sheet.group("", list(_DATA).index(name)):
            return state()

    def datum(self, name: str, model: Model, key: str) -> Amount:
        def state() -> Amount:
            return self.context.datum(name, model, key, description_of(name))

        return self.once(name, lambda: self._among_data(name, state))

    def derived(self, key: Hashable, state: Callable[[], Amount]) -> Amount:
        """A property that a formula gives. Its id is that of the first load case that needs it."""

        def among_properties() -> Amount:
            with self.sheet.under(PROPERTIES, keeps_ids=True), self.sheet.group("", _DERIVED_RANK):
                return state()

        return self.once(key, among_properties)

    def _measured(self, name: str, size: float, description: str, source: str = ON_OUTLINE) -> Length:
        with self.sheet.under(PROPERTIES, key=DATA), self.sheet.group("", _ON_OUTLINE_RANK):
            return self.context.found(name, size, kinds.LENGTH, description, source)

    @cached_property
    def b_w(self) -> Length:
        return self.datum("b_w", self.keys, "b_w")

    @cached_property
    def d(self) -> Length:
        return self.datum("d", self.keys, "d")

    @cached_property
    def nu(self) -> float:
        return self.derived("nu", lambda: self.sheet.calc(clauses.strength_reduction, self.concrete.f_ck))

    @cached_property
    def eta_c(self) -> float:
        return self.derived("eta_c", lambda: self.sheet.calc(lever_arm.block_factor, self.concrete.f_ck))

    @cached_property
    def section(self) -> Elastic:
        assert self.keys.section
        with self.sheet.under(PROPERTIES, key=DATA):
            return self.keys.section.state(self.context, "A_c")

    @cached_property
    def profile(self) -> Strips:
        assert self.keys.section
        return strips(self.keys.section.region)

    @cached_property
    def h(self) -> Length:
        return self._measured("h", self.profile.height, "Hauteur de la section")

    @cached_property
    def centroid(self) -> Level:
        return Level("G", self.profile.region.z_G, "Centre de gravité", "du centre de gravité")

    def height_of(self, level: Level) -> Length:
        def state() -> Length:
            description = f"Cote {level.where}"
            with self.sheet.under(PROPERTIES, key=DATA), self.sheet.group("", _LEVELS_RANK):
                if level.z == self.centroid.z:
                    return self.sheet.alias(f"z_{level.tag}", self.section.z_G, description)
                with self.sheet.cell(_LEVELS, level.name, _HEIGHT):
                    return self.context.found(f"z_{level.tag}", level.z, kinds.LENGTH, description, ON_OUTLINE)

        return self.once(("z", level.tag), state)

    def first_moment(self, level: Level) -> Modulus:
        def state() -> Modulus:
            size, description = self.profile.region.first_moment(level.z), f"Moment statique au niveau {level.where}"
            with (
                self.sheet.under(PROPERTIES, key=DATA),
                self.sheet.group("", _LEVELS_RANK),
                self.sheet.cell(_LEVELS, level.name, _FIRST_MOMENT),
            ):
                return self.context.found(f"S_{level.tag}", size, kinds.MODULUS, description, ON_OUTLINE)

        return self.once(("S", level.tag), state)

    def throats(self, d: float) -> dict[int, float]:
        """The level where the webs are thinnest between the chords, by the side that is compressed."""
        return self.once(("throats", d), lambda: {side: self.profile.throat(side, d) for side in (1, -1)})

    @cached_property
    def usual_throat(self) -> float:
        """Where there is no effective depth."""
        return max(self.throats(0.9 * self.profile.height).values(), key=self.profile.thickness)

    def least_thickness(self, throat: float) -> Length:
        size = self.profile.thickness(throat)

        def state() -> Length:
            description = "Plus petite épaisseur des âmes réunies, mesurée d'équerre"
            return self._measured("t_min", size, description, f"Sur le contour, à z = {round(1000 * throat)} mm")

        return self.once(("t_min", round(size, 9)), state)

    def nominal_width(self, b_w: Length, ducts: Ducts) -> Length:
        count, diameter = self.datum("n_g", ducts, "nombre"), self.datum("phi_g", ducts, "diametre")
        n_w = self.once("webs", lambda: self._web_count(ducts))
        return self.sheet.calc(clauses.nominal_width, b_w, count, diameter, ducts.nature == "metal-injectee", n_w)

    def _web_count(self, ducts: Ducts) -> float:
        """How many times the thinnest web goes into all of them, which decides whether a duct is large."""
        keys, section, description = self.keys, self.keys.section, description_of("n_w")
        is_given, count, source = "nombre_ames" in keys.model_fields_set, 1.0, ON_OUTLINE
        if section and section.points:
            sizes = [wall.thickness for wall in webs.walls(section.region, self.usual_throat)]
            count = len(sizes)
            if sum(sizes) > ROUNDING * count * min(sizes):
                count, description = sum(sizes) / min(sizes), "Largeur des âmes réunies, rapportée à la plus mince"
            if is_given and keys.nombre_ames >= count:
                return self.datum("n_w", keys, "nombre_ames")
        elif not is_given and ducts.nature == "metal-injectee" and not (section and len(section.bandes) == 1):
            count, source = ducts.nombre, "Autant que de gaines, faute de donnée"
            self.context.assume(
                keys,
                "nombre_ames",
                "Faute de « nombre_ames » ou d'un contour par points, chaque gaine est supposée seule dans son âme.",
            )
        else:
            return self.datum("n_w", keys, "nombre_ames")
        return self._among_data("n_w", lambda: self.sheet.given("n_w", count, description, source=source))
