"""A composite section stated on a sheet: its data, and the properties that all its load cases share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import classification, cross_sections, shear_areas
from notes_engine.codes.en1994 import bending, global_analysis
from notes_engine.drawings import composite as drawings
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.mechanics import layers
from notes_engine.mechanics.layers import Elastic
from notes_engine.parts.composite.section import CompositeSection
from notes_engine.parts.materials.keys import Concrete
from notes_engine.parts.materials.properties import (
    ConcreteProperties,
    steel_modulus,
    steel_strength,
)
from notes_engine.parts.steel.plates import Flange, Web
from notes_engine.parts.steel.web_panel import WebPanel
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Stress
from notes_engine.quantities.registry import at_most, si, u

_ELASTIC = "Caractéristiques élastiques"


@dataclass
class Plate:
    tag: str
    name: str
    """With its article: "l'âme"."""
    width: Length
    depth: Length
    f_y: Stress
    area: Area | None = None
    z_top: Length | None = None
    z: Length | None = None


@dataclass(frozen=True)
class BarLayer:
    tag: str
    area: Area
    z: Length


@dataclass(frozen=True)
class Creep:
    """A kind of long-term action, with its own modular ratio."""

    tag: str
    name: str
    psi_L: float
    phi_t: float
    key: str = ""


def require_covered(concrete: Concrete) -> None:
    if not (at_most(20e6, concrete.strength) and at_most(concrete.strength, 60e6)):
        raise OutOfScope("L'Eurocode 4 ne couvre que les bétons de classe C20/25 à C60/75, ou LC20/22 à LC60/66.")


class Girder(StatedOnce):
    SHEAR = "Résistance de l'âme au cisaillement"

    def __init__(
        self, context: Context, section: CompositeSection, b_eff: Length | None = None, b_0: Length | None = None
    ) -> None:
        """With `b_eff`, the section gives the whole width of the slab, and its bars are spread over that.

        `b_0` is the distance between the outer rows of connectors, if it is known.
        """
        super().__init__()
        self.context, self.sheet, self.section, self.b_eff, self.b_0 = context, context.sheet, section, b_eff, b_0
        require_covered(section.beton)
        context.conventions("mixte-conventions")
        self.sheet.drawing("Coupe de la section (cotes en mm)", lambda: drawings.section(section.parts()))
        self.top = self._plate("fs", "la semelle supérieure", section.semelle_superieure)
        self.web = self._plate("w", "l'âme", section.ame)
        self.bottom = self._plate("fi", "la semelle inférieure", section.semelle_inferieure)
        self.plates = self.bottom, self.web, self.top
        self._slab_data()
        self._levels()

    def silent(self) -> "Girder":
        """The same girder, on which a result is found without being told."""
        if self.context.is_silent:
            return self
        return Girder(self.context.background, self.section, si(self.b_eff), None if self.b_0 is None else si(self.b_0))

    def _plate(self, tag: str, name: str, model: Flange | Web) -> Plate:
        datum = self.context.datum
        if isinstance(model, Web):
            depth = datum("h_w", model, "hauteur", "Hauteur de l'âme")
            width = datum("t_w", model, "epaisseur", "Épaisseur de l'âme")
        else:
            width = datum(f"b_{tag}", model, "largeur", f"Largeur de {name}")
            depth = datum(f"t_{tag}", model, "epaisseur", f"Épaisseur de {name}")
        f_y = steel_strength(self.context, "f_y", f"f_y_{tag}", self.section.acier, model.epaisseur, f"de {name}")
        return Plate(tag, name, width, depth, f_y)

    def _slab_data(self) -> None:
        datum, section = self.context.datum, self.section
        is_narrowed = self.b_eff is not None and not at_most(section.dalle.largeur, self.b_eff)
        if self.b_eff is None:
            self.b_eff = datum("b_eff", section.dalle, "largeur", "Largeur participante de la dalle")
        self.h_c = datum("h_c", section.dalle, "epaisseur", "Épaisseur de la dalle")
        self.haunch = section.renformis and (
            datum("h_r", section.renformis, "hauteur", "Hauteur du renformis"),
            datum("b_r_sup", section.renformis, "largeur_superieure", "Largeur du renformis sous la dalle"),
            datum("b_r_inf", section.renformis, "largeur_inferieure", "Largeur du renformis sur la semelle"),
        )
        self._bar_data = [
            (
                datum(f"A_s{rank}", layer, "aire", f"Aire de la nappe d'armatures {rank}"),
                datum(f"d_s{rank}", layer, "profondeur", f"Profondeur de la nappe {rank} sous le dessus de la dalle"),
            )
            for rank, layer in enumerate(section.nappes, 1)
        ]
        if is_narrowed and self._bar_data:
            whole = datum("b", section.dalle, "largeur", "Largeur de dalle portée par la poutre")
            self._bar_data = [
                (
                    self.sheet.calc(global_analysis.bars_within.named(f"A_s{rank}_eff"), area, self.b_eff, whole),
                    depth,
                )
                for rank, (area, depth) in enumerate(self._bar_data, 1)
            ]

    def _levels(self) -> None:
        calc, bottom, web, top = self.sheet.calc, self.bottom, self.web, self.top
        bottom.z_top = bottom.depth
        web.z_top = calc(arithmetic.total.named("z_w_sup", "Cote du haut de l'âme"), [bottom.depth, web.depth])
        top.z_top = calc(arithmetic.total.named("h_a", "Hauteur de la charpente"), [web.z_top, top.depth])
        above = [self.haunch[0], self.h_c] if self.haunch else [self.h_c]
        self.h = calc(arithmetic.total.named("h", "Hauteur totale"), [top.z_top, *above])
        for plate in self.plates:
            plate.area = calc(
                layers.rectangle_area.named(f"A_{plate.tag}", f"Aire de {plate.name}"), plate.width, plate.depth
            )
            plate.z = calc(
                layers.middle.named(f"z_{plate.tag}", f"Cote du centre de {plate.name}"), plate.z_top, plate.depth
            )
        self.bars = [
            BarLayer(
                f"s{rank}",
                area,
                calc(arithmetic.remainder.named(f"z_s{rank}", f"Cote de la nappe {rank}"), self.h, [depth]),
            )
            for rank, (area, depth) in enumerate(self._bar_data, 1)
        ]

    @cached_property
    def z_c(self) -> Length:
        with self.sheet.under("Données"):
            return self.sheet.calc(layers.middle.named("z_c", "Cote du centre de la dalle"), self.h, self.h_c)

    @cached_property
    def underside(self) -> Length:
        with self.sheet.under("Données"):
            return self.sheet.given(
                "z_inf",
                0 * u(self.context.system.length),
                "Cote du dessous de la charpente",
                source="Origine des cotes",
            )

    def _datum(self, key: tuple[str, str], tell: Callable[[], Amount]) -> Amount:
        def told() -> Amount:
            with self.sheet.under("Données"):
                return tell()

        return self.once(key, told)

    def epsilon(self, plate: Plate) -> float:
        calculation = classification.grade_factor.indexed(plate.tag, f"Coefficient de nuance de {plate.name}")
        return self._datum(("epsilon", plate.tag), lambda: self.sheet.calc(calculation, plate.f_y))

    def slenderness(self, plate: Plate) -> float:
        def tell() -> float:
            if plate is self.web:
                return self.sheet.calc(
                    classification.slenderness.indexed("w", "Élancement de l'âme"), plate.depth, plate.width
                )
            calculation = classification.welded_outstand_slenderness.indexed(
                plate.tag, f"Élancement de {plate.name}, soudures négligées"
            )
            return self.sheet.calc(calculation, plate.width, self.web.width, plate.depth)

        return self._datum(("slenderness", plate.tag), tell)

    @cached_property
    def holds_top_flange(self) -> bool:
        """As the user says, unless the connectors are known to stand too far from its edges."""
        if not self.section.semelle_maintenue or self.b_0 is None:
            return self.section.semelle_maintenue
        top, epsilon = self.top, self.epsilon(self.top)
        with self.sheet.under("Données"):
            return bool(self.sheet.calc(bending.connectors_hold, top.width, self.b_0, top.depth, epsilon))

    def f_yd(self, plate: Plate) -> Stress:
        calculation = bending.design_yield_strength.indexed(plate.tag, f"Limite d'élasticité de calcul de {plate.name}")
        return self._datum(
            ("f_yd", plate.tag), lambda: self.sheet.calc(calculation, plate.f_y, self.context.parameter("gamma_M0"))
        )

    @cached_property
    def panel(self) -> WebPanel:
        web = self.web
        return WebPanel(
            self.context, web.depth, [web.width], web.f_y, self.epsilon(web), self.section.raidisseurs, for_bridge=True
        )

    @cached_property
    def V_pl_a_Rd(self) -> Force:
        calc, web = self.sheet.calc, self.web
        with self.sheet.under(self.SHEAR):
            A_v = calc(shear_areas.welded_along_webs, web.depth, [web.width], self.context.parameter("eta"))
            return calc(cross_sections.plastic_shear.named("V_pl_a_Rd"), A_v, self.f_yd(web))

    @cached_property
    def web_buckles(self) -> bool:
        with self.sheet.under(self.SHEAR):
            return self.panel.buckles

    @cached_property
    def V_bw_Rd(self) -> Force:
        with self.sheet.under(self.SHEAR):
            return self.panel.V_bw_Rd

    def flange_induced_limit(self, flange: Plate, *, is_plastic: bool) -> float:
        return self.once(
            ("flange-induced", flange.tag, is_plastic),
            lambda: self.panel.flange_induced_limit(flange.f_y, flange.area, is_plastic=is_plastic),
        )

    def shrinkage_force(self, creep: Creep, strain: float) -> Force:
        def tell() -> Force:
            moduli = steel_modulus(self.context), self.uncracked(creep)[1]
            return self.sheet.calc(global_analysis.shrinkage_force, strain, *moduli, self.b_eff, self.h_c)

        return self.once("shrinkage", tell)

    @cached_property
    def steel(self) -> Elastic:
        with self.sheet.under(_ELASTIC):
            columns = ([getattr(plate, name) for plate in self.plates] for name in ("area", "depth", "z"))
            return self.sheet.calc(layers.of_rectangles.indexed("a", "Charpente seule"), *columns)

    @cached_property
    def cracked(self) -> Elastic:
        steel = self.steel
        if not self.bars:
            return steel
        with self.sheet.under(_ELASTIC):
            return self.sheet.calc(
                layers.with_bars.indexed("fis"), steel, [b.area for b in self.bars], [b.z for b in self.bars]
            )

    def uncracked(self, creep: Creep | None) -> tuple[Elastic, float]:
        """The section and its modular ratio; at short term without `creep`. Haunch and bars are left out."""
        return self.once(("uncracked", creep), lambda: self._uncracked(creep))

    @cached_property
    def n_0(self) -> float:
        moduli = steel_modulus(self.context), ConcreteProperties(self.context, self.section.beton).E_cm
        with self.sheet.under(_ELASTIC):
            return self.sheet.calc(bending.short_term_ratio, *moduli)

    def _uncracked(self, creep: Creep | None) -> tuple[Elastic, float]:
        sheet, steel, z_c, n = self.sheet, self.steel, self.z_c, self.n_0
        with sheet.under(_ELASTIC):
            if creep:
                clause = bending.long_term_ratio.clause
                psi_L = sheet.given(
                    f"psi_{creep.tag}", creep.psi_L, f"Multiplicateur de fluage, {creep.name}", clause=clause
                )
                phi_t = sheet.given(
                    f"phi_{creep.tag}", creep.phi_t, f"Coefficient de fluage, {creep.name}", key=creep.key
                )
                calculation = bending.long_term_ratio.named(
                    f"n_{creep.tag}", f"Coefficient d'équivalence, {creep.name}"
                )
                n = sheet.calc(calculation, n, psi_L, phi_t)
            tag, name = (creep.tag, creep.name) if creep else ("0", "court terme")
            return sheet.calc(
                layers.with_slab.indexed(tag, f"Section mixte homogénéisée, {name}"),
                steel,
                self.b_eff,
                self.h_c,
                z_c,
                n,
            ), n
