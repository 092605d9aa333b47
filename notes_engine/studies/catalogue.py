"""The kinds of material, of section and of study, by the `type` that a note file gives them."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from notes_engine.errors import NoteError
from notes_engine.framework.extension import faults
from notes_engine.framework.model import Model
from notes_engine.framework.study import Study
from notes_engine.parts.composite.section import CompositeSection
from notes_engine.parts.contour import Contour
from notes_engine.parts.materials.keys import Bars, Concrete, Steel
from notes_engine.parts.materials.prestress import PrestressMaterials
from notes_engine.parts.steel.hollow_sections import Box, CircularTube, RectangularTube
from notes_engine.parts.steel.named_sections import Rolled
from notes_engine.parts.steel.open_sections import Flat, Tee, WeldedI
from notes_engine.parts.thin_sections import BoxDeck, Nodes, TwoRibs
from notes_engine.studies.bridge.study import BridgeStudy
from notes_engine.studies.composite.floor.study import FloorBeamStudy
from notes_engine.studies.composite.section.study import CompositeSectionStudy
from notes_engine.studies.concrete.shear.study import ConcreteShearStudy
from notes_engine.studies.prestress.actions.study import ActionsStudy
from notes_engine.studies.prestress.anchorage.study import AnchorageStudy
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.count.study import CountStudy
from notes_engine.studies.prestress.hinges.study import HingeStudy
from notes_engine.studies.prestress.section.study import SectionStudy
from notes_engine.studies.prestress.shear.study import ShearStudy
from notes_engine.studies.prestress.tie_back.study import TieBackStudy
from notes_engine.studies.shear.solid.study import SolidStudy
from notes_engine.studies.shear.thin.study import ThinStudy
from notes_engine.studies.steel.section.study import SteelStudy
from notes_engine.system import extensions

MATERIALS: dict[str, type[Model]] = {"acier": Steel, "beton": Concrete, "armatures": Bars, "bpel": PrestressMaterials}
SECTIONS: dict[str, type[Model]] = {
    "profile": Rolled,
    "i-soude": WeldedI,
    "caisson": Box,
    "te": Tee,
    "tube-rectangulaire": RectangularTube,
    "tube-circulaire": CircularTube,
    "plat": Flat,
    "mixte": CompositeSection,
    "contour": Contour,
    "parois-minces": Nodes,
    "deux-nervures": TwoRibs,
    "caisson-mince": BoxDeck,
}
STUDIES: dict[str, type[Model]] = {
    "texte": Study,
    "section-acier": SteelStudy,
    "section-mixte": CompositeSectionStudy,
    "pont-mixte": BridgeStudy,
    "poutre-plancher": FloorBeamStudy,
    "cisaillement-plein": SolidStudy,
    "cisaillement-mince": ThinStudy,
    "effort-tranchant": ConcreteShearStudy,
    "bpel-cable": CableStudy,
    "bpel-actions": ActionsStudy,
    "bpel-section": SectionStudy,
    "bpel-nombre-cables": CountStudy,
    "bpel-rotules": HingeStudy,
    "bpel-tranchant": ShearStudy,
    "bpel-about": AnchorageStudy,
    "bpel-entrainement": TieBackStudy,
}


class EveryStudy(Mapping[str, type[Model]]):
    """The engine's own, then those of other packages, which are looked for only when needed and replace none."""

    @cached_property
    def others(self) -> dict[str, extensions.Extension]:
        return {kind: extension for kind, extension in extensions.installed().items() if kind not in STUDIES}

    def __contains__(self, kind: object) -> bool:
        return kind in STUDIES or kind in self.others

    def __iter__(self) -> Iterator[str]:
        return iter([*STUDIES, *self.others])

    def __len__(self) -> int:
        return len(STUDIES) + len(self.others)

    def __getitem__(self, kind: str) -> type[Model]:
        if kind in STUDIES:
            return STUDIES[kind]
        study = self.others[kind].load()
        if not (isinstance(study, type) and issubclass(study, Study)):
            raise NoteError(
                f"le paquet {self.others[kind].package} déclare pour « {kind} » autre chose qu'une classe dérivée de "
                "Study : signalez-le à son auteur."
            )
        with faults.answered_for(self.others[kind]):
            faults.require_sound(study)
        return study

    def extension(self, kind: object) -> extensions.Extension | None:
        return self.others.get(kind) if isinstance(kind, str) and kind not in STUDIES else None

    def packages(self, kinds: Iterable[str]) -> dict[str, str]:
        """Of those among `kinds` that are not the engine's."""
        return {kind: self.others[kind].package for kind in kinds if kind not in STUDIES}
