"""A concrete web stated on a sheet, and the forces and sizes of one of its sections."""

from functools import cached_property

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.codes.standards import EN_1990
from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.plain import plain
from notes_engine.errors import OutOfScope
from notes_engine.framework.combinations import combined
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.framework.forces import Action
from notes_engine.framework.model import Model
from notes_engine.mechanics import beam_stresses, webs
from notes_engine.mechanics.strips import Strips, strips
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Modulus, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.keys import ROUNDING, Point, ShearKeys

DATA = "Données"
_RESAL = (
    "L'angle d'un hourdis est positif s'il s'écarte de la fibre moyenne **vers les $x$ croissants**, quel que soit le "
    "côté de l'appui. D'après les angles donnés, la hauteur de la poutre {trend} vers les $x$ croissants."
)


class Web(StatedOnce):
    def __init__(self, context: Context, keys: ShearKeys) -> None:
        super().__init__()
        self.context, self.sheet, self.keys = context, context.sheet, keys
        if keys.section:
            keys.section.draw(context)
            self.section = keys.section.state(context, "A_c")
        self.b_w = context.datum("b_w", keys, "b_w", "Largeur de l'âme")
        self.d = context.datum("d", keys, "d", "Hauteur utile")

    def datum(self, name: str, model: Model, key: str, description: str, unit: Amount | None = None) -> Amount:
        def tell() -> Amount:
            with self.sheet.under(DATA):
                return self.context.datum(name, model, key, description, unit)

        return self.once((name, id(model)), tell)

    def measured(self, name: str, size: float, kind: kinds.Kind, description: str) -> Amount:
        def tell() -> Amount:
            with self.sheet.under(DATA):
                return self.context.found(name, size, kind, description, ON_OUTLINE)

        return self.once(name, tell)

    def first_moment(self, tag: str, z: float, where: str) -> Modulus:
        assert self.keys.section
        size = self.once(("S", tag), lambda: self.keys.section and self.keys.section.region.first_moment(z))
        return self.measured(f"S_{tag}", size or 0.0, kinds.MODULUS, f"Moment statique {where}")

    @cached_property
    def profile(self) -> Strips:
        assert self.keys.section
        return strips(self.keys.section.region)

    def throats(self, d: float) -> dict[int, float]:
        """The level where the webs are thinnest between the chords, by the side that is compressed."""
        return self.once(("throats", d), lambda: {side: self.profile.throat(side, d) for side in (1, -1)})

    @property
    def usual_throat(self) -> float:
        """Where there is no effective depth."""
        return max(self.throats(0.9 * self.profile.height).values(), key=self.profile.thickness)

    def least_thickness(self, throat: float) -> Length:
        size = self.profile.thickness(throat)

        def tell() -> Length:
            description = "Plus petite épaisseur des âmes réunies entre les membrures, mesurée d'équerre"
            source = f"Sur le contour, à {round(1000 * throat)} mm du dessous"
            with self.sheet.under(DATA):
                return self.context.found("t_min", size, kinds.LENGTH, description, source)

        return self.once(("t_min", round(size, 9)), tell)

    def _count_webs(self) -> float:
        """How many times the thinnest web goes into all of them, which decides whether a duct is large."""
        keys, section, description = self.keys, self.keys.section, "Nombre d'âmes"
        assert keys.gaines
        is_given, count, source = "nombre_ames" in keys.model_fields_set, 1.0, ON_OUTLINE
        if section and section.points:
            sizes = [wall.thickness for wall in webs.walls(section.region, self.usual_throat)]
            count = len(sizes)
            if sum(sizes) > ROUNDING * count * min(sizes):
                count, description = sum(sizes) / min(sizes), "Largeur des âmes réunies, rapportée à la plus mince"
            if is_given and keys.nombre_ames >= count:
                return self.datum("n_w", keys, "nombre_ames", "Nombre d'âmes")
        elif not is_given and keys.gaines.nature == "metal-injectee" and not (section and len(section.bandes) == 1):
            count, source = keys.gaines.nombre, "Autant que de gaines, faute de donnée"
            self.context.assume(
                keys,
                "nombre_ames",
                "Faute de « nombre_ames » ou d'un contour par points, chaque gaine est supposée seule dans son âme.",
            )
        else:
            return self.datum("n_w", keys, "nombre_ames", description)
        with self.sheet.under(DATA):
            return self.sheet.given("n_w", count, description, source=source)

    def nominal_width(self, b_w: Length) -> Length:
        ducts = self.keys.gaines
        if ducts is None:
            return b_w

        def tell() -> Length:
            count, diameter = (
                self.datum("n_g", ducts, "nombre", "Nombre de gaines"),
                self.datum("phi_g", ducts, "diametre", "Diamètre des gaines"),
            )
            n_w = self.once("n_w", self._count_webs)
            return self.sheet.calc(clauses.nominal_width, b_w, count, diameter, ducts.nature == "metal-injectee", n_w)

        if si(width := self.once(("b_w_nom", si(b_w)), tell)) <= 0:
            raise OutOfScope("Les gaines occupent toute l'épaisseur des âmes.")
        return width


class Loaded:
    """Each force and size is told when first needed."""

    def __init__(self, web: Web, point: Point) -> None:
        self.web, self.point, self.keys, self.context, self.calc = web, point, web.keys, web.context, web.sheet.calc
        self.combinations: list[float] = []
        """The design shear under each choice of factors on `V_G` and `V_Q`, in SI."""

    def own(self, key: str, description: str, *, is_reversed: bool = False, name: str = "") -> Amount:
        return Action(key, name or key, description, is_reversed).state(self.context, self.point)

    @cached_property
    def given_width(self) -> Length:
        return self.web.b_w if self.point.b_w is None else self.own("b_w", "Largeur de l'âme")

    @cached_property
    def b_w(self) -> Length:
        """The width that is typed overstates a web that leans, or that tapers."""
        given, web = self.given_width, self.web
        if not self.is_narrowed:
            return given
        t_min = web.least_thickness(self.throat)
        return web.once(("b_w_eff", si(given), si(t_min)), lambda: self.calc(clauses.least_width, given, t_min))

    @property
    def is_narrowed(self) -> bool:
        return bool(self.keys.section) and not self._fits(self.throat)

    def _fits(self, level: float) -> bool:
        return si(self.given_width) <= ROUNDING * self.web.profile.thickness(level)

    @property
    def throats(self) -> dict[int, float]:
        return self.web.throats(si(self.d))

    @property
    def throat(self) -> float:
        """Without a moment, a width that suits only one side says that this side is compressed."""
        levels = sorted((self.throats[side] for side in self.compressed_sides), key=self.web.profile.thickness)
        return levels[-1] if self._fits(levels[-1]) else levels[0]

    @property
    def width_depends_on_side(self) -> bool:
        if not self.keys.section:
            return False
        narrow, wide = sorted(map(self.web.profile.thickness, self.throats.values()))
        return min(si(self.given_width), wide) > ROUNDING * narrow

    @property
    def compressed_sides(self) -> tuple[int, ...]:
        """Those that may be."""
        if not self.point.has("M"):
            return 1, -1
        return (1,) if self._plain_moment > 0 else (-1,)

    @cached_property
    def b_w_nom(self) -> Length:
        return self.web.nominal_width(self.b_w)

    @cached_property
    def d(self) -> Length:
        return self.web.d if self.point.d is None else self.own("d", "Hauteur utile")

    @cached_property
    def A_sl(self) -> Area:
        description = "Armatures longitudinales tendues"
        if self.point.A_sl is None:
            return self.web.datum("A_sl", self.keys, "A_sl", description)
        return self.own("A_sl", description)

    @cached_property
    def _tendons(self) -> tuple[list[Force], list[Amount]]:
        datum, point = self.context.datum, self.point
        forces = [datum(f"P_{k}", cable, "P", f"Force du câble {k}") for k, cable in enumerate(point.cables, 1)]
        slopes = [datum(f"alpha_{k}", cable, "angle", f"Angle du câble {k}") for k, cable in enumerate(point.cables, 1)]
        if point.has("P"):
            forces.append(self.own("P", "Force de précontrainte"))
            slopes.append(self.own("alpha_P", "Angle du câble moyen"))
        return forces, slopes

    @property
    def _tendon_shear(self) -> float:
        forces, slopes = self._tendons
        return float(plain(clauses.design_shear.formula)(0.0, list(map(si, forces)), list(map(si, slopes)), []))

    @cached_property
    def follows_the_tendons(self) -> bool:
        """The tendons drive the shear rather than relieve it: a factor on the loads would then hide how near the
        section is to its resistance."""
        return not self.point.is_trial and si(self.V_Ed) * self._tendon_shear > 0

    def _combined(self, added: float) -> Force:
        """With whichever factors give the greater force once the tendons and the flanges are counted."""
        is_reversed, parameter = self.keys.M_positif == "tend le haut", self.context.parameter
        gamma_Q, origin, clause = "gamma_Q", "aux charges variables", "6.4.3.2"
        if self.context.annex.set_name == "france-ponts":
            gamma_Q, origin, clause = "gamma_Q_trafic", "au trafic", "annexe A2"
        parts = [
            self.own(key, text, is_reversed=is_reversed)
            for key, text in (("V_G", "Effort tranchant permanent"), ("V_Q", f"Effort tranchant dû {origin}"))
        ]
        choices = [(G, Q) for G in map(parameter, ("gamma_G_sup", "gamma_G_inf")) for Q in (parameter(gamma_Q), 0)]
        self.combinations = [added + G * si(parts[0]) + Q * si(parts[1]) for G, Q in choices]
        factors, _ = max(zip(choices, self.combinations, strict=True), key=lambda pair: round(abs(pair[1]), 3))
        calculation = combined.under(EN_1990.at(clause)).named("V", "Effort tranchant des charges")
        return self.calc(calculation, [Coefficient(k) for k in factors], parts)

    @cached_property
    def V_Ed(self) -> Force:
        (forces, slopes), resal, point = self._tendons, [], self.point
        if point.N_s is not None:
            slabs = (("s", "supérieur"), ("i", "inférieur"))
            N_s, N_i = (self.own(f"N_{tag}", f"Compression du hourdis {word}") for tag, word in slabs)
            alpha_s, alpha_i = (self.own(f"alpha_{tag}", f"Angle du hourdis {word}") for tag, word in slabs)
            rise = si(alpha_s) + si(alpha_i)
            self.web.sheet.text(_RESAL.format(trend="croît" if rise > 0 else "décroît" if rise < 0 else "ne varie pas"))
            resal.append(self.calc(clauses.resal, N_s, alpha_s, N_i, alpha_i))
        if point.V is None:
            V = self._combined(self._tendon_shear + sum(map(si, resal)))
        else:
            name, is_reversed = "V" if forces or resal else "V_Ed", self.keys.M_positif == "tend le haut"
            V = self.own("V", "Effort tranchant des charges", is_reversed=is_reversed, name=name)
        return self.calc(clauses.design_shear, V, forces, slopes, resal) if forces or resal else V

    @cached_property
    def axial_loads(self) -> list[Force]:
        if not self.point.has("N"):
            return []
        return [self.own("N", "Effort normal des charges", is_reversed=self.keys.N_positif == "traction")]

    @cached_property
    def axial(self) -> list[Force]:
        """Empty if there is no axial force."""
        given = self.axial_loads
        return [self.calc(clauses.design_axial, given, *self._tendons)] if self.point.is_prestressed else given

    @cached_property
    def mean_stress(self) -> list[Stress]:
        return [self.calc(clauses.mean_stress, N, self.web.section.A) for N in self.axial]

    @cached_property
    def M(self) -> Moment:
        return self.own("M", "Moment total", is_reversed=self.keys.M_positif == "tend le haut")

    @property
    def _plain_moment(self) -> float:
        return -si(self.point.M) if self.keys.M_positif == "tend le haut" else si(self.point.M)

    @cached_property
    def _elastic(self) -> tuple[float, float, float]:
        """The mean stress, its gradient and the level of the centroid, told nowhere."""
        region = self.web.profile.region
        return sum(map(si, self.axial)) / region.area, self._plain_moment / region.inertia, region.z_G

    def face_stress(self, side: int) -> float:
        return self.plain_stress(self.web.profile.height if side > 0 else 0.0)

    def plain_stress(self, z: float) -> float:
        """For a search or a choice, in SI."""
        mean, gradient, z_G = self._elastic
        return mean + gradient * (z - z_G)

    def stress(self, tag: str, z: float, where: str) -> Stress:
        return self.stress_at(tag, self.web.measured(f"z_{tag}", z, kinds.LENGTH, f"Cote {where}"), where)

    def stress_at(self, tag: str, level: Length, where: str) -> Stress:
        section = self.web.section
        calculation = beam_stresses.normal_stress.named(f"sigma_{tag}", f"Contrainte normale au niveau {where}")
        return self.calc(calculation, self.axial, section.A, [self.M], level, section.z_G, section.I)
