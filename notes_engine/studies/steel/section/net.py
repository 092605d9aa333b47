"""What fastener holes take from a steel section. Holes in compression are filled by their fasteners."""

from functools import cached_property
from itertools import pairwise

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.drawings import steel as drawings
from notes_engine.drawings.canvas import number
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.mechanics import holes as mechanics
from notes_engine.mechanics import layers
from notes_engine.note.tables import Column
from notes_engine.parts.materials.properties import (
    steel_strength,
)
from notes_engine.parts.steel.holes import LARGEST_FASTENER_HOLE, LEAST_PITCH, Holes
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.plates import millimetres
from notes_engine.parts.steel.section import WALL_NAMES, Family
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.steel.section.loads import Loads

HEADING = NET_CHECKS = "Section nette"
"""Also how the titles of its checks begin."""


class NetSection:
    def __init__(self, member: Member, patterns: list[Holes]) -> None:
        self.member, self.sheet, self.patterns = member, member.sheet, {holes.tag: holes for holes in patterns}

    def describe(self) -> None:
        """Prints the holes that no check has printed."""
        for tag in self.patterns:
            self._diameter(tag)

    def require_fastener_holes(self) -> None:
        for holes in self.patterns.values():
            if not holes.are_for_fasteners:
                self.describe()
                raise OutOfScope(
                    f"Un trou de {millimetres(holes.diametre)} mm (« {holes.key('diametre')} ») n'est pas un trou de "
                    f"fixation, qui a au plus {millimetres(LARGEST_FASTENER_HOLE)} mm : c'est une ouverture. Elle "
                    "compte aussi en compression et fléchit localement ses bords, ce que cette étude ne traite pas."
                )

    def _path(self, holes: Holes) -> list[int]:
        return self.member.once(("path", holes.tag), lambda: mechanics.weakest_path(holes.points, si(holes.diametre)))

    def _diameter(self, tag: str) -> Length:
        def tell() -> Length:
            holes = self.patterns[tag]
            of, points, width = holes.plate_name, holes.points, holes.plate(self.member.shape).c
            self.sheet.drawing(
                f"Trous {of} et ligne de rupture la plus faible (cotes en mm)",
                lambda: drawings.holes(points, si(holes.diametre), width, self._path(holes)),
            )
            ranks = Column("Trou", [str(rank) for rank in range(1, len(points) + 1)])
            coordinates = [
                Column("", [1000 * point[k] for point in points], name, key=holes.key("positions"), unit=u.mm)
                for k, name in enumerate("xy")
            ]
            self.sheet.table(f"Centres des trous {of}", [ranks, *coordinates])
            return self.member.context.datum(f"d_0_{tag}", holes, "diametre", f"Diamètre des trous {of}")

        return self.member.shared(("diameter", tag), tell, HEADING)

    def _thickness(self, holes: Holes) -> Length:
        member = self.member
        nominal, extra = member.stated.thicknesses[holes.tag], holes.extra_thickness(member.shape)
        if not extra:
            return nominal

        def tell() -> Length:
            description = f"Épaisseur {holes.plate_name} dans l'axe du trou le plus proche de l'âme"
            t = holes.plate(member.shape).t + extra
            return member.context.found(f"t_0_{holes.tag}", t, kinds.LENGTH, description, "Relevé sur le contour")

        return member.shared(("thickness", holes.tag), tell, HEADING)

    def deduction(self, tag: str) -> Area:
        return self.member.shared(("deduction", tag), lambda: self._deduction(self.patterns[tag]), HEADING)

    def _deduction(self, holes: Holes) -> Area:
        context, tag, points = self.member.context, holes.tag, holes.points
        d_0, path = self._diameter(tag), self._path(holes)
        source = f"Ligne de rupture par les trous {', '.join(str(k + 1) for k in path)}"
        count = context.found(f"n_{tag}", len(path), kinds.RATIO, "Nombre de trous traversés", source)
        staggers, pitches = [], []
        for a, b in pairwise(path):
            if s := abs(points[b][0] - points[a][0]):
                between, name = f"entre les trous {a + 1} et {b + 1}", f"{a + 1}_{b + 1}"
                staggers.append(
                    context.found(f"s_{name}", s, kinds.LENGTH, f"Décalage {between}", holes.key("positions"))
                )
                pitches.append(
                    context.found(
                        f"p_{name}",
                        points[b][1] - points[a][1],
                        kinds.LENGTH,
                        f"Entraxe {between}",
                        holes.key("positions"),
                    )
                )
        t = self._thickness(holes)
        return self.sheet.calc(clauses.hole_deduction.indexed(tag), t, count, d_0, staggers, pitches)

    @cached_property
    def f_ud(self) -> Stress:
        member, context = self.member, self.member.context
        with self.sheet.under(HEADING):
            f_u = steel_strength(context, "f_u", "f_u", member.section.acier, member.section.thickest, "")
            return self.sheet.calc(clauses.ultimate_strength, f_u, context.parameter("gamma_M2"))

    @cached_property
    def A_net(self) -> Area:
        deductions = [self.deduction(tag) for tag in self.patterns]
        with self.sheet.under(HEADING):
            return self.sheet.calc(arithmetic.remainder.named("A_net", "Aire nette"), self.member.A, deductions)

    @cached_property
    def N_t_Rd(self) -> Force:
        N_pl_Rd, A_net = self.member.N_pl_Rd, self.A_net
        with self.sheet.under(HEADING):
            return self.sheet.calc(clauses.tension_resistance, N_pl_Rd, A_net, self.f_ud)

    def weakens_shear(self, direction: str) -> bool:
        return any(holes.weakens_shear(direction) for holes in self.patterns.values())

    def _rows(self, holes: Holes) -> Area:
        """A stagger gives nothing back in shear."""

        def tell() -> Area:
            self._diameter(holes.tag)
            width = self.member.context.found(
                f"d_tot_{holes.tag}",
                sum(high - low for low, high in mechanics.bands(holes.points, si(holes.diametre))),
                kinds.LENGTH,
                f"Largeur percée {holes.plate_name}",
                "Toutes les files de trous",
            )
            calculation = layers.rectangle_area.named(f"Delta_A_v_{holes.tag}", "Aire déduite au cisaillement")
            return self.sheet.calc(calculation, width, self._thickness(holes))

        return self.member.shared(("rows", holes.tag), tell, HEADING)

    def A_v_net(self, direction: str) -> Area:
        member, A_v = self.member, self.member.A_v(direction)

        def tell() -> Area:
            rows = [self._rows(holes) for holes in self.patterns.values() if holes.weakens_shear(direction)]
            is_enlarged = isinstance(member.section, WeldedI) and direction == "z"
            eta = member.context.parameter("eta") if is_enlarged else None
            return self.sheet.calc(clauses.net_shear_area.indexed(direction), A_v, rows, eta)

        return member.shared(("A_v_net", direction), tell, HEADING) if self.weakens_shear(direction) else A_v

    def V_u_Rd(self, direction: str) -> Force:
        A_v_net, calculation = self.A_v_net(direction), clauses.net_shear.named(f"V_u_{direction}_Rd")
        return self.member.shared(("V_u", direction), lambda: self.sheet.calc(calculation, A_v_net, self.f_ud), HEADING)

    def shear_resistance(self, direction: str) -> Force:
        """Shear acts along the member too, where a crowded row leaves less steel than the cross-section shows."""
        for holes in self.patterns.values():
            if holes.weakens_shear(direction) and (pair := holes.crowded_pair):
                raise OutOfScope(
                    f"L'entraxe des trous {pair[0]} et {pair[1]} {holes.plate_name} est inférieur à "
                    f"{number(LEAST_PITCH)} fois leur diamètre (NF EN 1993-1-8, tableau 3.3) : la paroi peut se "
                    "cisailler le long de leur file, ce que cette étude ne traite pas."
                )
        return self.V_u_Rd(direction)

    def V_Rd(self, direction: str) -> Force:
        """What a shear force is measured against, when it reduces the other resistances."""
        V_pl_Rd = self.member.V_pl_Rd(direction)
        if not self.weakens_shear(direction):
            return V_pl_Rd
        V_u_Rd, calculation = self.V_u_Rd(direction), clauses.least_shear_resistance.named(f"V_{direction}_Rd")
        return self.member.shared(("V_Rd", direction), lambda: self.sheet.calc(calculation, V_pl_Rd, V_u_Rd), HEADING)

    def N_u_V_Rd(self, rhos: dict[str, float]) -> Force:
        """Like the gross one, an asymmetric section is weakened as a whole."""
        parts = [self.A_net if self.member.family is Family.OTHER else self.A_v_net(d) for d in rhos]
        reduced = clauses.reduced_by_shear.named("A_net_V", "Aire nette réduite par l'effort tranchant")
        area = self.sheet.calc(reduced, self.A_net, list(rhos.values()), parts)
        title = "Résistance ultime de la section nette, réduite par l'effort tranchant"
        return self.sheet.calc(clauses.axial_resistance.named("N_u_V_Rd", title), area, self.f_ud)

    def _is_ductile(self, tag: str, with_web: bool) -> bool:
        def tell() -> bool:
            member, calc = self.member, self.sheet.calc
            tags = [other for other in (tag, "w" * with_web) if other in self.patterns]
            if with_web:
                name, of, region = f"t_{tag}", "la zone tendue", member.shape.region
                elastic = region.above(0).area if tag == "fs" else region.area - region.above(0).area
                description = "Aire tendue, la plus petite en élasticité et en plasticité"
                area = member.measured(f"A_{name}", lambda: min(elastic, region.area / 2), kinds.AREA, description)
            else:
                plate = self.patterns[tag].plate(member.shape)
                name, of = tag, WALL_NAMES[tag]
                area = member.measured(f"A_{tag}", lambda: plate.c * plate.t, kinds.AREA, f"Aire de {of}")
            k = calc(
                clauses.ductility.indexed(name, f"Rapport de ductilité de {of}"),
                area,
                [self.deduction(t) for t in tags],
                self.f_ud,
                member.f_yd,
            )
            outcome = "au moins 1 : ses trous sont négligés" if at_most(1, k) else "moins de 1 : ses trous comptent"
            self.sheet.text(f"Le rapport de ductilité de {of} vaut {outcome} en flexion.")
            return at_most(1, k)

        return self.member.shared(("ductile", tag, with_web), tell, HEADING)

    def weakens_bending(self, loads: Loads) -> bool:
        """The Eurocode lets holes be ignored only under M_y, in a tension zone that yields before it breaks."""
        if "z" in loads.M or "p" in self.patterns or loads.N_size < 0:
            return True
        stretched = "fi" if loads.M_size("y") > 0 else "fs"
        if stretched in self.patterns and not self._is_ductile(stretched, with_web=False):
            return True
        return "w" in self.patterns and not self._is_ductile(stretched, with_web=True)

    def M_u_Rd(self, axis: str, is_plastic: bool) -> Moment:
        """With every row of holes deducted at once."""

        def tell() -> Moment:
            self.describe()
            shape = self.member.shape
            net = shape.region.without(cut for holes in self.patterns.values() for cut in holes.cuts(shape))
            net = net if axis == "y" else net.transposed
            size = net.plastic_modulus if is_plastic else net.inertia / max(abs(z - net.z_G) for z in net.extent)
            tag, word = ("pl", "plastique") if is_plastic else ("el", "élastique")
            source = "Calculé sur le contour, toutes les files de trous déduites"
            W = self.member.context.found(
                f"W_{tag}_net_{axis}", size, kinds.MODULUS, f"Module {word} net d'axe {axis}", source
            )
            return self.sheet.calc(
                clauses.bending_resistance.named(f"M_u_{axis}_Rd", "Moment ultime de la section nette"), W, self.f_ud
            )

        return self.member.shared(("M_u", axis, is_plastic), tell, HEADING)
