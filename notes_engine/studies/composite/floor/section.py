"""A floor beam's section stated on a sheet, and its plastic moments with full shear connection."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1993 import classification, cross_sections
from notes_engine.codes.en1994 import bending, global_analysis
from notes_engine.codes.en1994 import floor_beam as clauses
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import StatedOnce
from notes_engine.mechanics import layers
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
    steel_modulus,
)
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.plates import millimetres
from notes_engine.parts.steel.section import WALL_NAMES
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.composite.floor.drawing import draw_stresses
from notes_engine.studies.composite.floor.keys import FloorBars, FloorSlab

SIGNS = {True: "positif", False: "négatif"}
_LONGEST_SPAN = 40
"""Times the overall depth. Floor beams seldom pass 30."""


@dataclass(frozen=True)
class Steel:
    """The beam as the closed forms see it: whole, or with its shear area weakened."""

    F_a: Force
    Z_a: Length
    b_f: Length
    t_w: Length
    suffix: str = ""


@dataclass(frozen=True)
class Bent:
    M_Rd: Moment
    depth: float
    """Of the neutral axis below the top of the slab, in metres."""
    compresses_steel: bool = True


class FloorSection(StatedOnce):
    def __init__(self, member: Member, slab: FloorSlab, bars: FloorBars | None) -> None:
        super().__init__()
        context = member.context
        self.member, self.slab, self.bars, self.context, self.sheet = member, slab, bars, context, context.sheet
        self.h_c = context.datum("h_c", slab, "epaisseur", "Épaisseur de béton au-dessus des nervures")
        self.h_p = context.datum("h_p", slab, "nervures", "Hauteur des nervures")
        self.Z_a = self.member.coordinate(
            "Z_a", self.member.shape.region.extent[1], "Distance du centre de gravité à la face supérieure du profilé"
        )
        if slab.largeur is not None:
            self.b_eff = context.datum("b_eff", slab, "largeur", "Largeur participante de la dalle")
        else:
            L_e = context.datum("L_e", slab, "portee_equivalente", "Portée équivalente")
            sides = context.data("b", slab, "largeurs_disponibles", "Largeur de dalle disponible du côté")
            self.b_eff = self.sheet.calc(global_analysis.floor_width, sides, L_e)

    def require_possible_width(self) -> None:
        """A slab takes part over L_e / 8 on each side, beyond connectors that stand on the flange."""
        low, high = self.member.shape.region.extent
        span = _LONGEST_SPAN * (high - low + si(self.h_p) + si(self.h_c))
        widest = span / 4 + self.member.shape.region.width(high - 1e-6)
        if not at_most(si(self.b_eff), widest):
            key = self.slab.key("portee_equivalente" if self.slab.largeur is None else "largeur")
            raise OutOfScope(
                f"Une largeur participante de {millimetres(self.b_eff)} mm suppose une portée de plus de "
                f"{_LONGEST_SPAN} fois la hauteur de cette poutre (NF EN 1994-1-1, § 5.4.1.2) : vérifiez « {key} »."
            )

    @cached_property
    def _ductile_bars(self) -> FloorBars:
        if self.bars is None:
            raise OutOfScope(
                "Sous moment négatif, la méthode suppose des armatures dans la dalle : donnez « armatures »."
            )
        if not self.bars.acier.is_ductile:
            raise OutOfScope("Le moment plastique exige des armatures de ductilité B ou C.")
        return self.bars

    @cached_property
    def A_s(self) -> Area:
        bars, context = self._ductile_bars, self.context
        if bars.aire is not None:
            return context.datum("A_s", bars, "aire", "Aire des armatures participantes")
        per_metre = context.datum("a_s", bars, "aire_par_metre", "Armatures par mètre de largeur", u.cm**2 / u.m)
        return self.sheet.calc(clauses.bar_area, per_metre, self.b_eff)

    def _cracking(self) -> tuple[Stress, float]:
        """The slab's tensile strength, and k_c."""
        context, calc, material = self.context, self.sheet.calc, self.slab.beton
        factor = bending.stress_distribution_factor.under(clauses.CRACKING)
        if material.classe.startswith("L"):  # Its own strength is lower, and its modulus unknown.
            title = "Résistance à la traction d'un béton normal de même classe, qui majore celle du béton léger"
            f_ctm = calc(concrete.tensile_strength.named("f_ctm", title), ConcreteProperties(context, material).f_ck)
            return f_ctm, self.sheet.given("k_c", 1, factor.title, source="Valeur maximale")
        ratio = bending.short_term_ratio.under(clauses.SHORT_TERM)
        n_0 = calc(ratio, steel_modulus(context), ConcreteProperties(context, material).E_cm)
        z_0 = calc(clauses.slab_offset, self.member.A, self.Z_a, self.h_p, self.h_c, self.b_eff, n_0)
        return ConcreteProperties(context, material).f_ctm, calc(factor, self.h_c, z_0)

    @cached_property
    def A_s_min(self) -> Area:
        calc, (f_ctm, k_c) = self.sheet.calc, self._cracking()
        A_ct = calc(layers.rectangle_area.named("A_ct", "Aire de la dalle tendue"), self.b_eff, self.h_c)
        minimum, f_sk = bending.minimum_bars, BarProperties(self.context, self._ductile_bars.acier).f_sk
        return calc(minimum.under(clauses.MINIMUM_BARS), self.member.f_y, f_ctm, f_sk, k_c, A_ct)

    @cached_property
    def counts_bars(self) -> bool:
        condition = bending.has_minimum_bars.under(clauses.MINIMUM_BARS)
        return self.sheet.calc(condition, [self.A_s], self.A_s_min)

    @cached_property
    def _h_s(self) -> Length:
        return self.context.datum("h_s", self._ductile_bars, "profondeur", "Profondeur des armatures")

    @cached_property
    def _F_s(self) -> Force:
        force = bending.bar_force.named("F_s").under(clauses.PLASTIC)
        return self.sheet.calc(force, self.A_s, BarProperties(self.context, self._ductile_bars.acier).f_sd)

    @cached_property
    def _F_c(self) -> Force:
        f_cd = ConcreteProperties(self.context, self.slab.beton).composite_f_cd(clauses.DESIGN_STRENGTH)
        return self.sheet.calc(bending.slab_force.under(clauses.PLASTIC), self.b_eff, self.h_c, f_cd)

    @cached_property
    def _whole(self) -> Steel:
        stated = self.member.stated
        return Steel(
            self.member.N_pl_Rd, self.Z_a, stated.sizes.get("b_fs", stated.sizes["b"]), stated.thicknesses["w"]
        )

    def _sheared(self, rho: float) -> Steel:
        """A rolled section's shear area takes in its fillets and the root of each flange."""
        member, whole, calc, sizes = self.member, self._whole, self.sheet.calc, self.member.stated.sizes
        if "r" in sizes:
            A_v, Z_a = member.A_v("z"), self.Z_a
            b_f = calc(clauses.sheared_flange, whole.b_f, whole.t_w, sizes["r"], rho)
        else:
            A_v, b_f = calc(layers.rectangle_area.named("A_w", "Aire de l'âme"), sizes["h_w"], whole.t_w), whole.b_f
            Z_a = calc(
                clauses.sheared_centroid, member.A, self.Z_a, A_v, member.stated.thicknesses["fs"], sizes["h_w"], rho
            )
        F_a, t_w = calc(clauses.sheared_steel, member.A, A_v, whole.t_w, member.f_yd, rho)
        return Steel(F_a, Z_a, b_f, t_w, "V")

    def _in_steel(self, steel: Steel, F: Force, arm: Length) -> tuple[Length, Moment]:
        t_f, h_w, f_yd = self.member.stated.thicknesses["fs"], self.member.stated.sizes["h_w"], self.member.f_yd
        if si(steel.F_a) - si(F) > 2 * si(f_yd) * (si(steel.b_f) * si(t_f) + si(steel.t_w) * si(h_w)):
            raise OutOfScope("L'axe neutre plastique est sous l'âme : revoyez la conception de la poutre.")
        formula = clauses.axis_in_steel.indexed(steel.suffix)
        return self.sheet.calc(formula, steel.F_a, F, arm, steel.Z_a, steel.b_f, t_f, steel.t_w, f_yd)

    def _sagging(self, steel: Steel) -> Bent:
        member, calc, suffix, F_c = self.member, self.sheet.calc, steel.suffix, self._F_c
        if is_in_slab := at_most(steel.F_a, F_c):
            x_pl, M_Rd = calc(clauses.axis_in_slab.indexed(suffix), steel.F_a, F_c, steel.Z_a, self.h_p, self.h_c)
        else:
            z_p, M_Rd = self._in_steel(
                steel, F_c, calc(clauses.slab_arm.indexed(suffix), steel.Z_a, self.h_p, self.h_c)
            )
            x_pl = calc(arithmetic.total.named("x_pl", "Hauteur comprimée").indexed(suffix), [self.h_c, self.h_p, z_p])
        if member.section.acier.is_high_grade:
            low, high = member.shape.region.extent
            h_a = member.coordinate("h_a", high - low, "Hauteur du profilé")
            h = self.once("h", lambda: calc(arithmetic.total.named("h", "Hauteur totale"), [h_a, self.h_p, self.h_c]))
            z_pl = calc(bending.axis_below.indexed(suffix).under(clauses.PLASTIC), h, x_pl)
            M_Rd = calc(bending.high_grade_moment.indexed(suffix).under(clauses.PLASTIC), M_Rd, h, z_pl)
        return Bent(M_Rd, si(x_pl), compresses_steel=not is_in_slab)

    def _hogging(self, steel: Steel, F_s: Force) -> Bent:
        arm = self.sheet.calc(clauses.bar_arm.indexed(steel.suffix), steel.Z_a, self.h_p, self.h_c, self._h_s)
        z_p, M_Rd = self._in_steel(steel, F_s, arm)
        return Bent(M_Rd, si(z_p) + si(self.h_c) + si(self.h_p))

    def _require_plastic(self, sagging: bool, axial: list[Force], *, is_held: bool = False) -> None:
        """The slab's force acts on the steel as an axial force, from which its web takes its compressed share."""
        member, calc, region = self.member, self.sheet.calc, self.member.shape.region
        tag, web = "fs" if sagging else "fi", member.shape.walls[-1]
        classes = []
        if not is_held:
            flange = classification.outstand_class.indexed(tag, f"Classe de {WALL_NAMES[tag]}")
            classes.append(calc(flange, member.slenderness(tag), member.epsilon))
        size = region.above(web.end).area if sagging else region.area - region.above(web.start).area
        before = self.context.found(
            "A_0", size, kinds.AREA, "Aire comprimée avant d'atteindre l'âme", "Calculé sur le contour"
        )
        title = "Aire comprimée du profilé, compte tenu de l'effort " + ("de la dalle" if sagging else "des armatures")
        area = calc(classification.compressed_area.named("A_c", title), member.A, axial, member.f_yd)
        alpha = calc(
            classification.compressed_share.named("alpha", "Part comprimée de l'âme"),
            [area],
            before,
            member.c("w"),
            [member.stated.thicknesses["w"]],
        )
        if alpha > 1e-9:
            limits = calc(classification.internal_plastic_limits, alpha, member.epsilon)
            classes.append(
                calc(
                    classification.class_by_limits.indexed("w", "Classe de l'âme"),
                    member.slenderness("w"),
                    *limits,
                    None,
                )
            )
        if max(classes, default=1) > 2:
            raise OutOfScope(
                "La semelle comprimée ou l'âme n'est pas de classe 1 ou 2 : le moment plastique n'est pas atteint."
            )

    def _tell_sagging(self, is_held: bool) -> Bent:
        bent = self._sagging(self._whole)
        if bent.compresses_steel:
            N_a = self.sheet.calc(arithmetic.opposite.named("N_a", "Effort normal dans le profilé"), self._F_c)
            self._require_plastic(True, [N_a], is_held=is_held)
        else:
            self.sheet.text("Le profilé est entièrement tendu : la section est de classe 1.")
        self._draw(bent, None)
        return bent

    def _tell_hogging(self) -> Bent:
        if not self.counts_bars:
            self.sheet.text("**Les armatures n'atteignent pas l'aire minimale : le profilé résiste seul.**")
            self.sheet.text("Elles compriment néanmoins son âme, dont la classe tient compte de leur effort.")
            self._require_plastic(False, [self._F_s])
            return Bent(self.member.M_Rd("y", is_plastic=True), 0.0)
        bent = self._hogging(self._whole, self._F_s)
        self._require_plastic(False, [self._F_s])
        self._draw(bent, (si(self._h_s), si(BarProperties(self.context, self._ductile_bars.acier).f_sd)))
        return bent

    def _draw(self, bent: Bent, bars: tuple[float, float] | None) -> None:
        f_cd = 0.0 if bars else si(ConcreteProperties(self.context, self.slab.beton).composite_f_cd())
        slab = si(self.b_eff), si(self.h_c), si(self.h_p)
        draw_stresses(self.member, slab, bent.depth, f_cd, bars)

    def plastic(self, sagging: bool, *, is_held: bool) -> Bent:
        """`is_held`: the connectors keep the top flange from buckling."""

        def tell() -> Bent | OutOfScope:
            self.member.N_pl_Rd  # Told before the section that uses it.  # noqa: B018
            with self.sheet.under(f"Moment plastique {SIGNS[sagging]}"):
                try:
                    return self._tell_sagging(is_held) if sagging else self._tell_hogging()
                except OutOfScope as limit:
                    return limit

        if isinstance(result := self.once(sagging, tell), OutOfScope):
            raise result
        return result

    def M_V_Rd(self, sagging: bool, rho: float) -> Moment:
        """After `plastic`, whose class stands although the axis moves: EN 1994-1-1 § 6.2.2.4."""
        member, calc = self.member, self.sheet.calc
        self.sheet.text("Le moment résistant est recalculé avec l'aire cisaillée ainsi affaiblie (indice V).")
        if sagging:
            return self._sagging(self._sheared(rho)).M_Rd
        if self.counts_bars:
            steel = self._sheared(rho)
            return self._hogging(steel, calc(clauses.balanced_bars, self._F_s, steel.F_a)).M_Rd
        reduced = cross_sections.reduced_by_shear.named("W_V_y", "Module réduit par l'effort tranchant")
        W = calc(reduced, member.W_pl("y"), [rho], [member.sheared_modulus("y", "z")])
        return calc(cross_sections.bending_resistance.named("M_V_y_Rd"), W, member.f_yd)
