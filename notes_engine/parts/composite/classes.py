"""The class of a composite section under a moment, and what is left of it in class 4."""

from functools import cached_property

from notes_engine.codes.en1993 import classification, effective_widths
from notes_engine.codes.en1994 import bending
from notes_engine.codes.standards import EN_1994_2
from notes_engine.framework import arithmetic
from notes_engine.mechanics import layers
from notes_engine.parts.composite import plastic
from notes_engine.parts.composite.girder import Girder, Plate
from notes_engine.parts.composite.stresses import Hole, Loading, Stresses
from notes_engine.parts.steel.plates import buckled_part
from notes_engine.quantities.kinds import Area, Stress
from notes_engine.quantities.registry import at_most, si


class Classes:
    def __init__(self, girder: Girder, loading: Loading, sagging: bool, suffix: str = "") -> None:
        self.girder, self.sheet, self.loading, self.sagging = girder, girder.sheet, loading, sagging
        self.suffix = suffix

    def _tag(self, name: str) -> str:
        return f"{name}_{self.suffix}".rstrip("_")

    @cached_property
    def _plastic(self) -> plastic.Plastic:
        return plastic.gross(self.girder, self.sagging)

    @cached_property
    def _stresses(self) -> Stresses:
        return Stresses(self.girder, self.loading.phases(), suffix=self.suffix)

    def _class_1(self, plate: Plate, why: str) -> int:
        return self.sheet.given(
            f"classe_{plate.tag}", 1, f"Classe de {plate.name}, {why}", clause=EN_1994_2.at("5.5.1")
        )

    def _is_held(self, plate: Plate) -> bool:
        return plate is self.girder.top and self.girder.holds_top_flange

    def _flange_class(self, plate: Plate, is_compressed: bool) -> int:
        girder = self.girder
        if not is_compressed:
            return self._class_1(plate, "tendue")
        if self._is_held(plate):
            return self._class_1(plate, "maintenue par les connecteurs")
        calculation = classification.outstand_class.indexed(self._tag(plate.tag), f"Classe de {plate.name} comprimée")
        return girder.once(
            ("class", self._tag(plate.tag)),
            lambda: self.sheet.calc(calculation, girder.slenderness(plate), girder.epsilon(plate)),
        )

    def _ratio(
        self, edges: tuple[Stress, Stress], tag: str, title: str = "Rapport des contraintes aux bords de l'âme"
    ) -> list[float]:
        """Empty if the web is wholly stretched."""
        return (
            [self.sheet.calc(classification.stress_ratio.indexed(self._tag(tag), title), *edges)]
            if max(map(si, edges)) > 0
            else []
        )

    @cached_property
    def _web_elastic_limit(self) -> float | None:
        """Stresses given by the user can only make it more severe."""
        ratios, calc = self._ratio(self._stresses.web(), "w"), self.sheet.calc
        if self.loading.web_stresses:
            ratios += self._ratio(self.loading.web_stresses(), "d", "Rapport des contraintes données")
        if len(ratios) == 2:
            ratios = [calc(arithmetic.largest.named("psi", "Rapport retenu, le plus défavorable"), ratios)]
        return (
            calc(
                classification.internal_elastic_limit.indexed(self.suffix),
                ratios[0],
                self.girder.epsilon(self.girder.web),
            )
            if ratios
            else None
        )

    def _web_plastic_limits(self) -> tuple[float, float]:
        girder, web, sheet = self.girder, self.girder.web, self.sheet

        def tell() -> tuple[float, float]:
            if self._plastic.layers[self._plastic.cut].tag == "w":
                alpha = sheet.calc(bending.compressed_share, self._plastic.x, web.depth)
            else:
                alpha = sheet.given(
                    "alpha", 1, "Part comprimée de l'âme", source="L'axe neutre plastique est hors de l'âme"
                )
            return sheet.calc(classification.internal_plastic_limits, alpha, girder.epsilon(web))

        return girder.once(("limits", self.sagging), tell)

    def _web_class(self) -> int:
        girder, web, sheet = self.girder, self.girder.web, self.sheet
        if not self._plastic.is_compressed("w"):
            return self._class_1(web, "tendue")
        slenderness, limits = girder.slenderness(web), self._web_plastic_limits()
        elastic_limit = None if at_most(slenderness, limits[1]) else self._web_elastic_limit
        return sheet.calc(
            classification.class_by_limits.indexed("w", "Classe de l'âme"), slenderness, *limits, elastic_limit
        )

    @cached_property
    def of_plates(self) -> dict[str, int]:
        flanges = self.girder.top, self.girder.bottom
        compressed = [self._plastic.is_compressed(plate.tag) for plate in flanges]
        self.girder.context.conventions("mixte-classe")
        return {
            plate.tag: self._flange_class(plate, is_so) for plate, is_so in zip(flanges, compressed, strict=True)
        } | {"w": self._web_class()}

    @cached_property
    def of_section(self) -> int:
        result = round(self.sheet.calc(classification.section_class, list(self.of_plates.values())))
        self.sheet.text(f"**La section est de classe {result}.**")
        return result

    def is_class_1_or_2(self) -> bool:
        """Unlike `of_section`, it needs no stresses."""
        girder, is_compressed = self.girder, self._plastic.is_compressed
        if any(self._flange_class(plate, is_compressed(plate.tag)) > 2 for plate in (girder.top, girder.bottom)):
            return False
        return not is_compressed("w") or at_most(girder.slenderness(girder.web), self._web_plastic_limits()[1])

    def _buckles(self, plate: Plate) -> bool:
        """Under the elastic stresses, which may compress a plate that the plastic diagram stretches."""
        girder = self.girder
        if self.of_plates[plate.tag] >= 3:
            return self.of_plates[plate.tag] == 4
        if plate is not girder.web and self._plastic.is_compressed(plate.tag):
            return False
        return self._buckles_elastically(plate)

    def _buckles_elastically(self, plate: Plate) -> bool:
        if plate is not self.girder.web:
            return si(self._stresses.flange(plate)) > 0 and self._flange_class(plate, is_compressed=True) == 4
        if self._web_elastic_limit is None:
            return False
        calculation = classification.elastic_class.indexed(self._tag("w_el"), "Classe de l'âme en élasticité")
        return self.sheet.calc(calculation, self.girder.slenderness(plate), self._web_elastic_limit) == 4

    def _is_compressed(self, flange: Plate) -> bool:
        return self._plastic.is_compressed(flange.tag)

    def _flange_hole(self, plate: Plate) -> Hole | None:
        def tell() -> Hole | None:
            girder, sheet, tag = self.girder, self.sheet, plate.tag
            c = sheet.calc(classification.outstand_width.indexed(tag), plate.width, [girder.web.width])
            psi = sheet.given(
                f"psi_{tag}", 1, f"Rapport des contraintes de {plate.name}", source="Compression uniforme"
            )
            loss = buckled_part(sheet, tag, c, girder.slenderness(plate), girder.epsilon(plate), psi, is_outstand=True)
            if loss is None:
                return None
            count = sheet.given(f"n_{tag}", 2, "Nombre de demi-semelles", source="Forme de la section")
            return Hole(
                sheet.calc(effective_widths.lost_area.indexed(tag), count, loss.width, plate.depth),
                plate.depth,
                plate.z,
            )

        return self.girder.once(("hole", plate.tag), tell)

    def flange_losses(self) -> dict[str, Area]:
        """Of the class 4 flanges that the plastic diagram compresses."""
        girder = self.girder
        candidates = [
            plate for plate in (girder.top, girder.bottom) if self._is_compressed(plate) and not self._is_held(plate)
        ]
        slender = [plate for plate in candidates if not at_most(girder.slenderness(plate), 14 * girder.epsilon(plate))]
        return {plate.tag: hole.area for plate in slender if (hole := self._flange_hole(plate))}

    def _web_hole(self, stresses: Stresses) -> list[Hole]:
        girder, web, sheet = self.girder, self.girder.web, self.sheet
        edges = stresses.web()
        ratios = self._ratio(edges, "w_eff")
        if self.loading.web_stresses:  # They class the web, so they must reduce it too.
            given = self.loading.web_stresses()
            edges = edges if ratios else given
            ratios += self._ratio(given, "d_eff", "Rapport des contraintes données")
        if len(ratios) == 2:
            ratios = [sheet.calc(arithmetic.largest.named("psi_eff", "Rapport retenu, le plus défavorable"), ratios)]
        loss = ratios and buckled_part(
            sheet, self._tag("w"), web.depth, girder.slenderness(web), girder.epsilon(web), ratios[0], is_outstand=False
        )
        if not loss:
            return []
        area = sheet.calc(
            layers.rectangle_area.named(self._tag("Delta_A_w"), "Aire inefficace de l'âme"), loss.width, web.width
        )
        from_bottom = si(edges[0]) > si(edges[1])
        formula, edge = (
            (effective_widths.centre_after, girder.bottom.z_top)
            if from_bottom
            else (effective_widths.centre_before, web.z_top)
        )
        return [Hole(area, loss.width, sheet.calc(formula.named(self._tag("z_Delta_w")), edge, loss.kept, loss.width))]

    @cached_property
    def effective_stresses(self) -> Stresses:
        """The web is reduced under the stresses of the section with its effective flanges; every phase then uses it."""
        girder, stresses = self.girder, self._stresses
        if not any(map(self._buckles, girder.plates)):
            return stresses
        holes = [
            hole for plate in (girder.top, girder.bottom) if self._buckles(plate) and (hole := self._flange_hole(plate))
        ]
        if holes:
            stresses = Stresses(girder, stresses.phases, holes, self._tag("ef"))
        web = self._web_hole(stresses)
        return Stresses(girder, stresses.phases, holes + web, self._tag("eff")) if web else stresses


class BareClasses(Classes):
    """Of the steel alone, whose top flange no slab holds. Only its class 4 plates are sought."""

    def _is_held(self, plate: Plate) -> bool:
        return False

    def _buckles(self, plate: Plate) -> bool:
        return self._buckles_elastically(plate)

    def _is_compressed(self, flange: Plate) -> bool:
        return (flange is self.girder.top) == self.sagging
