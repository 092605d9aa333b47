"""The one place that states the area, the centroid and the inertia of a section that no formula gives."""

from dataclasses import dataclass

from notes_engine.framework.context import Context
from notes_engine.framework.model import Model
from notes_engine.mechanics.layers import Elastic
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Inertia, Length

ON_OUTLINE = "Calculé sur le contour"


@dataclass(frozen=True)
class SectionProperties:
    """Takes SI numbers, and gives the stated values."""

    context: Context
    of: Model | None = None
    """The entry of the note file that they depend on, if there is only one: they are then printed once in the note."""
    subject: str = "de la section"
    source: str = ON_OUTLINE

    def area(self, size: float, name: str = "A") -> Area:
        return self.context.found(name, size, kinds.AREA, f"Aire {self.subject}", self.source, of=self.of)

    def centroid(self, size: float, name: str = "z_G", coordinate: str = "Cote") -> Length:
        description = f"{coordinate} du centre de gravité {self.subject}"
        return self.context.found(name, size, kinds.LENGTH, description, self.source, of=self.of)

    def inertia(self, size: float, name: str = "I", axis: str = "") -> Inertia:
        """`axis` follows the word "Inertie": "d'axe y"."""
        description = " ".join(filter(None, ("Inertie", axis, self.subject)))
        return self.context.found(name, size, kinds.INERTIA, description, self.source, of=self.of)

    def elastic(self, sizes: tuple[float, float, float], names: tuple[str, str, str] = ("A", "z_G", "I")) -> Elastic:
        return Elastic(
            self.area(sizes[0], names[0]), self.centroid(sizes[1], names[1]), self.inertia(sizes[2], names[2])
        )
