"""The slab of a floor beam, and the bars that it holds over a support."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1994 import bending, global_analysis
from notes_engine.codes.en1994 import floor_beam as clauses
from notes_engine.derivation.plain import plain
from notes_engine.drawings.floor import Floor
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.mechanics import layers
from notes_engine.parts.materials.properties import BarProperties, ConcreteProperties, steel_modulus
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.outline import Place, among_data, among_properties
from notes_engine.parts.steel.plates import millimetres
from notes_engine.quantities.kinds import Area, Force, Length, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.composite.floor.keys import FloorBars, FloorSlab
from notes_engine.studies.composite.floor.outline import MINIMUM_BARS, PLASTIC_MOMENT

_LONGEST_SPAN = 40
"""Times the overall depth. Floor beams seldom pass 30."""
_SLAB, _BARS = among_data(4), among_data(5, PLASTIC_MOMENT[False])
_SLAB_FORCE, _BAR_FORCE = (among_properties(9, PLASTIC_MOMENT[sagging]) for sagging in (True, False))
_MINIMUM = Place(MINIMUM_BARS, key=PLASTIC_MOMENT[False])


@dataclass(frozen=True, eq=False)
class Slab:
    member: Member
    keys: FloorSlab
    h_c: Length
    h_p: Length
    b_eff: Length
    Z_a: Length
    """From the centroid of the steel to its top."""

    @property
    def concrete(self) -> ConcreteProperties:
        return ConcreteProperties(self.member.context, self.keys.beton)

    @cached_property
    def f_cd(self) -> Stress:
        return self.concrete.composite_f_cd(clauses.DESIGN_STRENGTH)

    @cached_property
    def F_c(self) -> Force:
        with _SLAB_FORCE.on(self.member.sheet):
            return self.member.sheet.calc(bending.slab_force.under(clauses.PLASTIC), self.b_eff, self.h_c, self.f_cd)

    def drawn(self, bar_depth: Length | None) -> Floor:
        left = si(self.b_eff) / 2
        if self.keys.peek("largeur") is None:
            side, L_e = self.keys.peek("largeurs_disponibles")[0], self.keys.peek("portee_equivalente")
            left = plain(global_analysis.floor_width.formula)([si(side)], si(L_e))
        return Floor(self.member.shape, si(self.b_eff), si(self.h_c), si(self.h_p), si(bar_depth), left)

    def require_possible_width(self) -> None:
        """A slab takes part over L_e / 8 on each side, beyond connectors that stand on the flange."""
        steel = self.member.shape.region
        low, high = steel.extent
        span = _LONGEST_SPAN * (high - low + si(self.h_p) + si(self.h_c))
        if not at_most(si(self.b_eff), span / 4 + steel.width(high - 1e-6)):
            key = self.keys.key("portee_equivalente" if self.keys.largeur is None else "largeur")
            raise OutOfScope(
                f"Une largeur participante de {millimetres(self.b_eff)} mm suppose une portée de plus de "
                f"{_LONGEST_SPAN} fois la hauteur de cette poutre (NF EN 1994-1-1, § 5.4.1.2) : vérifiez « {key} »."
            )


def _effective_width(context: Context, keys: FloorSlab) -> Length:
    if keys.largeur is not None:
        return context.datum("b_eff", keys, "largeur", "Largeur participante de la dalle")
    L_e = context.datum("L_e", keys, "portee_equivalente", "Portée équivalente")
    sides = context.data("b", keys, "largeurs_disponibles", "Largeur de dalle disponible du côté")
    return context.sheet.calc(global_analysis.floor_width, sides, L_e)


def state_slab(member: Member, keys: FloorSlab) -> Slab:
    context, description = member.context, "Distance du centre de gravité à la face supérieure du profilé"
    with _SLAB.on(member.sheet):
        h_c = context.datum("h_c", keys, "epaisseur", "Épaisseur de béton au-dessus des nervures")
        h_p = context.datum("h_p", keys, "nervures", "Hauteur des nervures")
        b_eff = _effective_width(context, keys)
    Z_a = member.properties.coordinate("z", "Z_a", member.shape.region.extent[1], description)
    return Slab(member, keys, h_c, h_p, b_eff, Z_a)


@dataclass(frozen=True, eq=False)
class Reinforcement:
    """Any of its properties is out of scope without ductile bars."""

    context: Context
    slab: Slab
    keys: FloorBars | None

    @cached_property
    def _ductile(self) -> FloorBars:
        if self.keys is None:
            raise OutOfScope(
                "Sous moment négatif, la méthode suppose des armatures dans la dalle : donnez « armatures »."
            )
        if not self.keys.acier.is_ductile:
            raise OutOfScope("Le moment plastique exige des armatures de ductilité B ou C.")
        return self.keys

    @property
    def steel(self) -> BarProperties:
        return BarProperties(self.context, self._ductile.acier)

    @cached_property
    def A_s(self) -> Area:
        bars, context = self._ductile, self.context
        with _BARS.on(context.sheet):
            if bars.aire is not None:
                return context.datum("A_s", bars, "aire", "Aire des armatures participantes")
            a_s = context.datum("a_s", bars, "aire_par_metre", "Armatures par mètre de largeur", u.cm**2 / u.m)
            return context.sheet.calc(clauses.bar_area, a_s, self.slab.b_eff)

    @cached_property
    def h_s(self) -> Length:
        with _BARS.on(self.context.sheet):
            return self.context.datum("h_s", self._ductile, "profondeur", "Profondeur des armatures")

    @cached_property
    def F_s(self) -> Force:
        force = bending.bar_force.named("F_s").under(clauses.PLASTIC)
        with _BAR_FORCE.on(self.context.sheet):
            return self.context.sheet.calc(force, self.A_s, self.steel.f_sd)

    def _cracking(self) -> tuple[Stress, float]:
        """The slab's tensile strength, and k_c."""
        slab, sheet = self.slab, self.context.sheet
        factor = bending.stress_distribution_factor.under(clauses.CRACKING)
        if slab.keys.beton.classe.startswith("L"):  # Its own strength is lower, and its modulus unknown.
            title = "Résistance à la traction d'un béton normal de même classe, qui majore celle du béton léger"
            f_ctm = sheet.calc(concrete.tensile_strength.named("f_ctm", title), slab.concrete.f_ck)
            return f_ctm, sheet.given("k_c", 1, factor.title, source="Valeur maximale")
        ratio = bending.short_term_ratio.under(clauses.SHORT_TERM)
        n_0 = sheet.calc(ratio, steel_modulus(self.context), slab.concrete.E_cm)
        z_0 = sheet.calc(clauses.slab_offset, slab.member.A, slab.Z_a, slab.h_p, slab.h_c, slab.b_eff, n_0)
        return slab.concrete.f_ctm, sheet.calc(factor, slab.h_c, z_0)

    @cached_property
    def A_s_min(self) -> Area:
        slab, sheet = self.slab, self.context.sheet
        with _MINIMUM.on(sheet):
            f_ctm, k_c = self._cracking()
            A_ct = sheet.calc(layers.rectangle_area.named("A_ct", "Aire de la dalle tendue"), slab.b_eff, slab.h_c)
            minimum = bending.minimum_bars.under(clauses.MINIMUM_BARS)
            return sheet.calc(minimum, slab.member.f_y, f_ctm, self.steel.f_sk, k_c, A_ct)

    @cached_property
    def is_counted(self) -> bool:
        sheet = self.context.sheet
        with _MINIMUM.on(sheet):
            if sheet.calc(bending.has_minimum_bars.under(clauses.MINIMUM_BARS), [self.A_s], self.A_s_min):
                return True
            sheet.text("**Les armatures n'atteignent pas l'aire minimale : le profilé résiste seul.**")
            sheet.text("Elles compriment néanmoins son âme, dont la classe tient compte de leur effort.")
            return False
