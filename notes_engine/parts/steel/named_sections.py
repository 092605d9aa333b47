"""The section of `[sections]` that is given by its name: an I, an H, a channel, an angle or a tube."""

from functools import cached_property
from typing import Annotated

from pydantic import Field, PlainValidator

from notes_engine.codes.en1993 import shear_areas
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of
from notes_engine.mechanics import shapes
from notes_engine.mechanics.shapes import Shape
from notes_engine.parts.profiles import rolled_sections
from notes_engine.parts.profiles.rolled_sections import Angle, Profile, Tube
from notes_engine.parts.steel.hollow_sections import corner_radii, rectangular_tube_labels, state_rectangular_tube
from notes_engine.parts.steel.open_sections import OpenSection
from notes_engine.parts.steel.plates import millimetres
from notes_engine.parts.steel.section import Dimensions, Family, FlatWidth, ShearArea, in_one_row, web_height
from notes_engine.quantities.kinds import Area, Length
from notes_engine.quantities.registry import u

NO_BENT_ANGLE = (
    "Les axes principaux d'une cornière sont inclinés sur ses ailes : elle n'est vérifiée qu'en traction et en "
    "compression, sans moment ni effort tranchant."
)


def _metres(*sizes: float) -> list[float]:
    return [size / 1000 for size in sizes]


def _beam_shape(beam: Profile) -> Shape:
    h, b, t_w, t_f, r, r_2 = _metres(beam.h, beam.b, beam.t_w, beam.t_f, beam.r, beam.r_2)
    if beam.is_channel:
        return shapes.channel(h, b, t_w, t_f, r, r_2)
    if beam.is_tapered:
        return shapes.tapered_i(h, b, t_w, t_f, r, r_2)
    return shapes.i_section((b, t_f), (h - 2 * t_f, t_w), (b, t_f), r)


def _no_shear_area(direction: str, A: Area) -> ShearArea:
    raise OutOfScope(NO_BENT_ANGLE)


class Rolled(OpenSection):
    """Profilé, cornière ou tube, par son nom"""

    profil: Annotated[Profile | Angle | Tube, PlainValidator(rolled_sections.profile)] = Field(
        description="Par exemple « HE 300 A », « IPE A 300 », « UPE 200 », « L 100x100x10 » ou « RHS 200x100x6,3 »"
    )
    formage: Annotated[str, one_of("chaud", "froid")] = Field(
        "", description="D'un tube carré ou rectangulaire ; par défaut « froid », qui donne la plus petite section"
    )

    def require_possible(self) -> None:
        if not isinstance(tube := self.profil, Tube):
            return
        if self.formage and tube.forming and self.formage != tube.forming:
            raise NoteError(f"« profil » nomme un tube formé à {tube.forming} : corrigez-le, ou retirez « formage ».")
        if not tube.is_round and tube.b / 1000 < 2 * (corner_radii(tube.t / 1000, self._forming)[1] + tube.t / 1000):
            raise NoteError(
                "l'épaisseur et les arrondis ne tiennent pas dans ce tube : vérifiez « profil » et « formage »."
            )

    @property
    def designation(self) -> str:
        return self.profil.name

    @property
    def is_an_i(self) -> bool:
        return self.family is Family.SYMMETRIC_I

    @property
    def is_tapered(self) -> bool:
        return isinstance(self.profil, Profile) and self.profil.is_tapered

    @property
    def _forming(self) -> str:
        assert isinstance(self.profil, Tube)
        return self.formage or self.profil.forming or "froid"

    @property
    def objection_to_holes(self) -> str:
        if not self.trous:
            return ""
        if isinstance(self.profil, Angle):
            return (
                "La section nette d'une cornière dépend de son attache (NF EN 1993-1-8, § 3.10.3), que cette étude "
                "ne traite pas."
            )
        if isinstance(self.profil, Tube):
            return "Les trous d'un tube ne sont pas traités."
        if self.is_an_i and self.is_tapered and any(holes.tag in ("fs", "fi") for holes in self.trous):
            return "Les trous des semelles d'un IPN, dont l'épaisseur varie, ne sont pas traités."
        return ""

    @cached_property
    def shape(self) -> Shape:
        named = self.profil
        if isinstance(named, Profile):
            return _beam_shape(named)
        if isinstance(named, Angle):
            return shapes.angle(*_metres(named.h, named.b, named.t, named.r, named.r_2))
        h, b, t = _metres(named.h, named.b, named.t)
        if named.is_round:
            return shapes.circular_tube(h, t)
        return shapes.rectangular_tube(h, b, t, *corner_radii(t, self._forming))

    @property
    def family(self) -> Family:
        if isinstance(self.profil, Angle):
            return Family.ANGLE
        if isinstance(self.profil, Tube):
            return Family.CIRCULAR_TUBE if self.profil.is_round else Family.RECTANGULAR_TUBE
        return Family.OTHER if self.profil.is_channel else Family.SYMMETRIC_I

    @property
    def thickest(self) -> Length:
        return super().thickest if isinstance(self.profil, Profile) else self.profil.t / 1000 * u.m

    def labels(self) -> dict[str, str]:
        if self.family is Family.RECTANGULAR_TUBE:
            return rectangular_tube_labels(self.shape.walls[0].t, self._forming)
        if self.family is Family.ANGLE:
            return {"w": f"Épaisseur {millimetres(self.thickest)}"}
        return super().labels()

    def state(self, context: Context) -> Dimensions:
        if isinstance(self.profil, Profile):
            return self._state_beam(context, self.profil)
        if isinstance(self.profil, Tube):
            return self._state_tube(context, self.profil)
        legs = {"h": "Largeur de l'aile verticale", "b": "Largeur de l'aile horizontale", "t": "Épaisseur"}
        return Dimensions(self._given(context, **legs, r="Rayon du congé", r_2="Rayon des bords"), _no_shear_area)

    def _given(self, context: Context, **descriptions: str) -> dict[str, Length]:
        def state(name: str, description: str) -> Length:
            size = getattr(self.profil, "h" if name == "d" else name) * u.mm  # A round tube's height is its diameter.
            unit = u(context.system.length).units
            return context.sheet.given(
                name, size, description, source=self.profil.name, key=self.key("profil"), unit=unit
            )

        return in_one_row(context, descriptions, state)

    def _state_tube(self, context: Context, tube: Tube) -> Dimensions:
        if tube.is_round:
            context.unused(self, "formage", "Il ne change ni la section ni la résistance d'un tube circulaire.")
            sizes = self._given(context, d="Diamètre extérieur", t="Épaisseur")
            return Dimensions(sizes, lambda _, A: (shear_areas.circular_tube, A))
        if not (self.formage or tube.forming):
            sentence = (
                f"Le tube {'carré' if tube.h == tube.b else 'rectangulaire'} {tube.name} est supposé formé à froid "
                "(NF EN 10219) : ses angles, plus arrondis, lui donnent la plus petite section."
            )
            context.assume(self, "formage", sentence)
        return state_rectangular_tube(context, self._given(context, h="Hauteur", b="Largeur", t="Épaisseur"))

    def _state_beam(self, context: Context, beam: Profile) -> Dimensions:
        is_channel, is_ipn = beam.is_channel, beam.is_tapered and not beam.is_channel
        sizes = self._given(
            context,
            h="Hauteur",
            b="Largeur",
            t_w="Épaisseur de l'âme",
            t_f="Épaisseur des semelles, inclinées à 14 %, au quart de leur largeur"
            if is_ipn
            else "Épaisseur des semelles",
            r="Rayon des congés",
        )
        h, b, t_w, t_f, r = sizes.values()
        sizes["h_w"] = h_w = web_height(context, h, t_f)

        def shear_area(direction: str, A: Area) -> ShearArea:
            if direction == "y":
                return shear_areas.flanges, b, [t_f, t_f]
            if is_channel:
                return shear_areas.rolled_channel, A, b, t_f, t_w, r
            return shear_areas.rolled_i, A, b, t_f, t_w, r, h_w, context.parameter("eta")

        flange = FlatWidth(b, [t_w, r]) if is_channel else FlatWidth(b, [t_w, r, r], is_halved=True)
        widths = {"fs": flange, "fi": flange}
        if not is_ipn:
            widths["w"] = FlatWidth(h_w, [r, r])
        return Dimensions(sizes, shear_area, widths, {"fs": t_f, "fi": t_f, "w": t_w}, {"z": (h_w, [t_w])})
