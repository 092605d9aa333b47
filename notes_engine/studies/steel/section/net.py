"""What fastener holes take from a steel section. Holes in compression are filled by their fasteners."""

from dataclasses import dataclass
from itertools import pairwise

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.drawings import steel as drawings
from notes_engine.drawings.canvas import number
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.mechanics import holes as mechanics
from notes_engine.mechanics import layers
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.parts.materials.properties import steel_strength
from notes_engine.parts.steel.holes import LARGEST_FASTENER_HOLE, LEAST_PITCH, Holes
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.outline import Place, Subject, stated_once
from notes_engine.parts.steel.plates import millimetres
from notes_engine.parts.steel.section import WALL_NAMES, Family
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.steel.section.loads import Loads

HEADING = NET_CHECKS = "Section nette"
"""Also how the titles of its checks begin."""
_NET = Place(HEADING)
_STAGGER, _PITCH = "Décalage", "Entraxe"


@dataclass(frozen=True, eq=False)
class NetSection(Subject):
    member: Member
    patterns: dict[str, Holes]
    """By wall."""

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

    @stated_once()
    def _path(self, tag: str) -> list[int]:
        return mechanics.weakest_path(self.patterns[tag].points, si(self.patterns[tag].diametre))

    def _draw(self, holes: Holes) -> None:
        width = holes.plate(self.member.shape).c
        self.sheet.drawing(
            f"Trous {holes.plate_name} et ligne de rupture la plus faible (cotes en mm)",
            lambda: drawings.holes(holes.points, si(holes.diametre), width, self._path(holes.tag)),
        )

    @stated_once(_NET)
    def _diameter(self, tag: str) -> Length:
        """After the figure and the table of the holes, which only the first study of a section prints."""
        holes, sheet = self.patterns[tag], self.sheet
        ranks = Column("Trou", [str(rank) for rank in range(1, len(holes.points) + 1)])
        coordinates = [
            Column("", [1000 * point[k] for point in holes.points], name, key=holes.key("positions"), unit=u.mm)
            for k, name in enumerate("xy")
        ]
        caption = f"Centres des trous {holes.plate_name}"
        if self.context.once(("holes", holes.key()), lambda: self) is self:
            self._draw(holes)
            sheet.table(caption, [ranks, *coordinates])
        elif isinstance(sheet, Note):
            sheet.merged_table(caption, [ranks, *coordinates])
        return self.context.datum(f"d_0_{tag}", holes, "diametre", f"Diamètre des trous {holes.plate_name}")

    @stated_once(_NET)
    def _thickness(self, tag: str) -> Length:
        holes, shape = self.patterns[tag], self.member.shape
        if not (extra := holes.extra_thickness(shape)):
            return self.member.dimensions.thicknesses[tag]
        description = f"Épaisseur {holes.plate_name} dans l'axe du trou le plus proche de l'âme"
        t = holes.plate(shape).t + extra
        return self.context.found(f"t_0_{tag}", t, kinds.LENGTH, description, "Relevé sur le contour")

    def _distance(self, holes: Holes, name: str, size: float, column: str, pair: tuple[int, int]) -> Length:
        first, second = (rank + 1 for rank in pair)
        grid = Grid("", f"Trous {holes.plate_name}", (_STAGGER, _PITCH))
        description, source = f"{column} entre les trous {first} et {second}", f"Centres des trous {holes.plate_name}"
        with self.sheet.cell(grid, f"{first} et {second}", column):
            return self.context.found(f"{name}_{first}_{second}", size, kinds.LENGTH, description, source, of=holes)

    @stated_once(_NET)
    def deduction(self, tag: str) -> Area:
        holes, d_0, path = self.patterns[tag], self._diameter(tag), self._path(tag)
        source = f"Ligne de rupture par les trous {', '.join(str(k + 1) for k in path)}"
        count = self.context.found(f"n_{tag}", len(path), kinds.RATIO, "Nombre de trous traversés", source, of=holes)
        staggers, pitches = [], []
        for pair in pairwise(path):
            (x_1, y_1), (x_2, y_2) = (holes.points[rank] for rank in pair)
            if x_1 != x_2:
                staggers.append(self._distance(holes, "s", abs(x_2 - x_1), _STAGGER, pair))
                pitches.append(self._distance(holes, "p", y_2 - y_1, _PITCH, pair))
        return self.sheet.calc(clauses.hole_deduction.indexed(tag), self._thickness(tag), count, d_0, staggers, pitches)

    @stated_once(_NET)
    def f_ud(self) -> Stress:
        section = self.member.section
        f_u = steel_strength(self.context, "f_u", "f_u", section.acier, section.thickest, "")
        return self.sheet.calc(clauses.ultimate_strength, f_u, self.context.parameter("gamma_M2"))

    @stated_once(_NET)
    def A_net(self) -> Area:
        deductions = [self.deduction(tag) for tag in self.patterns]
        return self.sheet.calc(arithmetic.remainder.named("A_net", "Aire nette"), self.member.A, deductions)

    @stated_once(_NET)
    def N_t_Rd(self) -> Force:
        return self.sheet.calc(clauses.tension_resistance, self.member.N_pl_Rd, self.A_net(), self.f_ud())

    def weakens_shear(self, direction: str) -> bool:
        return any(holes.weakens_shear(direction) for holes in self.patterns.values())

    @stated_once(_NET)
    def _rows(self, tag: str) -> Area:
        """A stagger gives nothing back in shear."""
        holes = self.patterns[tag]
        self._diameter(tag)
        size = sum(high - low for low, high in mechanics.bands(holes.points, si(holes.diametre)))
        description = f"Largeur percée {holes.plate_name}"
        source = "Toutes les files de trous"
        width = self.context.found(f"d_tot_{tag}", size, kinds.LENGTH, description, source, of=holes)
        area = layers.rectangle_area.named(f"Delta_A_v_{tag}", "Aire déduite au cisaillement")
        return self.sheet.calc(area, width, self._thickness(tag))

    @stated_once(_NET)
    def A_v_net(self, direction: str) -> Area:
        A_v = self.member.A_v(direction)
        if not self.weakens_shear(direction):
            return A_v
        rows = [self._rows(tag) for tag, holes in self.patterns.items() if holes.weakens_shear(direction)]
        is_enlarged = isinstance(self.member.section, WeldedI) and direction == "z"
        eta = self.context.parameter("eta") if is_enlarged else None
        return self.sheet.calc(clauses.net_shear_area.indexed(direction), A_v, rows, eta)

    @stated_once(_NET)
    def V_u_Rd(self, direction: str) -> Force:
        return self.sheet.calc(clauses.net_shear.named(f"V_u_{direction}_Rd"), self.A_v_net(direction), self.f_ud())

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

    @stated_once(_NET)
    def V_Rd(self, direction: str) -> Force:
        """What a shear force is measured against, when it reduces the other resistances."""
        V_pl_Rd = self.member.V_pl_Rd(direction)
        if not self.weakens_shear(direction):
            return V_pl_Rd
        least = clauses.least_shear_resistance.named(f"V_{direction}_Rd")
        return self.sheet.calc(least, V_pl_Rd, self.V_u_Rd(direction))

    def N_u_V_Rd(self, rhos: dict[str, float]) -> Force:
        """Like the gross one, an asymmetric section is weakened as a whole."""
        parts = [self.A_net() if self.member.family is Family.OTHER else self.A_v_net(d) for d in rhos]
        reduced = clauses.reduced_by_shear.named("A_net_V", "Aire nette réduite par l'effort tranchant")
        area = self.sheet.calc(reduced, self.A_net(), list(rhos.values()), parts)
        title = "Résistance ultime de la section nette, réduite par l'effort tranchant"
        return self.sheet.calc(clauses.axial_resistance.named("N_u_V_Rd", title), area, self.f_ud())

    def _is_ductile(self, name: str, subject: str, area: Area, tags: list[str]) -> bool:
        deductions = [self.deduction(tag) for tag in tags if tag in self.patterns]
        ratio = clauses.ductility.indexed(name, f"Rapport de ductilité de {subject}")
        k = self.sheet.calc(ratio, area, deductions, self.f_ud(), self.member.f_yd)
        outcome = "au moins 1 : ses trous sont négligés" if at_most(1, k) else "moins de 1 : ses trous comptent"
        self.sheet.text(f"Le rapport de ductilité de {subject} vaut {outcome} en flexion.")
        return at_most(1, k)

    @stated_once(_NET)
    def _has_ductile_flange(self, tag: str) -> bool:
        plate = self.patterns[tag].plate(self.member.shape)
        return self._is_ductile(tag, WALL_NAMES[tag], self.member.properties.flange_area(tag, plate.c * plate.t), [tag])

    @stated_once(_NET)
    def _has_ductile_zone(self, flange: str) -> bool:
        region = self.member.shape.region
        elastic = region.above(0).area if flange == "fs" else region.area - region.above(0).area
        description = "Aire tendue, la plus petite en élasticité et en plasticité"
        area = self.member.properties.part(f"A_t_{flange}", min(elastic, region.area / 2), description)
        return self._is_ductile(f"t_{flange}", "la zone tendue", area, [flange, "w"])

    def weakens_bending(self, loads: Loads) -> bool:
        """The Eurocode lets holes be ignored only under M_y, in a tension zone that yields before it breaks."""
        if "z" in loads.M or "p" in self.patterns or loads.N_size < 0:
            return True
        stretched = "fi" if loads.M_size("y") > 0 else "fs"
        if stretched in self.patterns and not self._has_ductile_flange(stretched):
            return True
        return "w" in self.patterns and not self._has_ductile_zone(stretched)

    @stated_once(_NET)
    def M_u_Rd(self, axis: str, *, is_plastic: bool) -> Moment:
        """With every row of holes deducted at once."""
        self.describe()
        shape = self.member.shape
        net = shape.region.without(cut for holes in self.patterns.values() for cut in holes.cuts(shape))
        net = net if axis == "y" else net.transposed
        size = net.plastic_modulus if is_plastic else net.inertia / max(abs(z - net.z_G) for z in net.extent)
        tag, word = ("pl", "plastique") if is_plastic else ("el", "élastique")
        source = "Calculé sur le contour, toutes les files de trous déduites"
        description = f"Module {word} net d'axe {axis}"
        W = self.context.found(f"W_{tag}_net_{axis}", size, kinds.MODULUS, description, source, of=self.member.section)
        moment = clauses.bending_resistance.named(f"M_u_{axis}_Rd", "Moment ultime de la section nette")
        return self.sheet.calc(moment, W, self.f_ud())
