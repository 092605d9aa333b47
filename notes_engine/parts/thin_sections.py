"""The thin-walled sections of `[sections]`: nodes and walls, or one of two usual decks."""

from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.errors import NoteError, suggestion
from notes_engine.framework.fields import Label, reference
from notes_engine.framework.measures import Measure, Size
from notes_engine.framework.model import Model
from notes_engine.mechanics.geometry import Point, crossings
from notes_engine.mechanics.thin_walls import ThinWalls, spanning_tree
from notes_engine.parts.contour import Coordinates, LengthUnit
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si, si_factor, u

WallThickness = Annotated[Given, Measure(kinds.LENGTH, "0,2 mm", "5 m")]
Walls = list[tuple[str, str, float]]


class ThinSection(Model):
    def layout(self) -> tuple[dict[str, Point], Walls]:
        """In metres."""
        raise NotImplementedError

    @cached_property
    def names(self) -> list[str]:
        return list(self.layout()[0])

    @cached_property
    def walls(self) -> ThinWalls:
        nodes, walls = self.layout()
        ends = [(self.names.index(a), self.names.index(b)) for a, b, _ in walls]
        return ThinWalls(np.array(list(nodes.values())), ends, np.array([t for _, _, t in walls]))

    @property
    def labels(self) -> list[str]:
        return [f"{self.names[a]}–{self.names[b]}" for a, b in self.walls.ends]


class Wall(Model):
    de: Label = Field(description="Premier nœud")
    a: Label = Field(description="Second nœud")
    epaisseur: WallThickness = Field(description="Épaisseur")


class Nodes(ThinSection):
    """Section à parois minces, par ses nœuds et ses parois"""

    unite: LengthUnit = Field(description="Unité des nœuds : m, cm ou mm")
    noeuds: dict[str, Coordinates] = Field(
        max_length=300, description="Nom et position [y, z] de chaque nœud, z vers le haut"
    )
    parois: list[Wall] = Field(min_length=2, max_length=400, description="Parois droites, sur leur ligne moyenne")

    def layout(self) -> tuple[dict[str, Point], Walls]:
        scale = si_factor(getattr(u, self.unite))
        return {name: (scale * y, scale * z) for name, (y, z) in self.noeuds.items()}, [
            (w.de, w.a, si(w.epaisseur)) for w in self.parois
        ]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for name in (name for wall in self.parois for name in (wall.de, wall.a) if name not in self.noeuds):
            raise NoteError(f"le nœud « {name} » n'est pas dans « noeuds ». {suggestion(name, self.noeuds)}")
        walls, labels = self.walls, self.labels
        for rank in np.flatnonzero(walls.lengths <= walls.t / 10):
            raise NoteError(
                f"la paroi {labels[rank]} n'a presque pas de longueur : vérifiez ses nœuds et leur « unite »."
            )
        for node in spanning_tree(len(self.names), walls.ends)[0]:
            raise NoteError(
                f"le nœud « {self.names[node]} » n'est pas relié à « {self.names[0]} » : ajoutez la paroi qui manque."
            )
        if len({tuple(point) for point in self.noeuds.values()}) < len(self.noeuds):
            raise NoteError(
                "deux nœuds sont au même endroit : n'en gardez qu'un, ou écartez-les pour fendre la section."
            )
        if pair := crossings([(walls.nodes[a], walls.nodes[b]) for a, b in walls.ends]):
            raise NoteError(
                f"les parois {labels[pair[0]]} et {labels[pair[1]]} se rencontrent hors d'un nœud commun : coupez-les-y."
            )
        if np.linalg.det(walls.inertia) < 1e-10 * np.trace(walls.inertia) ** 2:
            raise NoteError("toutes les parois sont alignées : décrivez plutôt une section de type « contour ».")
        return self


class TwoRibs(ThinSection):
    """Tablier à deux nervures verticales"""

    largeur: Size = Field(description="Largeur de la dalle")
    entraxe: Size = Field(description="Entraxe des âmes")
    hauteur: Size = Field(
        description="Du plan moyen de la dalle au pied des âmes, ou au plan moyen du hourdis inférieur"
    )
    epaisseur_dalle: WallThickness = Field(description="Épaisseur de la dalle")
    epaisseur_ames: WallThickness = Field(description="Épaisseur d'une âme")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (
            si(self.entraxe) > si(self.largeur) + 1e-9
            or self.epaisseur_ames >= self.entraxe
            or self.epaisseur_dalle >= self.hauteur
        ):
            raise NoteError(
                "les âmes sont hors de la dalle, ou une épaisseur dépasse l'entraxe ou la hauteur : vérifiez-les."
            )
        return self

    def layout(self) -> tuple[dict[str, Point], Walls]:
        tip, web, foot, slab = si(self.largeur) / 2, si(self.entraxe) / 2, -si(self.hauteur), si(self.epaisseur_dalle)
        nodes = {"2": (-web, 0.0), "3": (0.0, 0.0), "4": (web, 0.0), "6": (-web, foot), "7": (web, foot)}
        walls = [
            ("2", "3", slab),
            ("3", "4", slab),
            ("2", "6", si(self.epaisseur_ames)),
            ("4", "7", si(self.epaisseur_ames)),
        ]
        if tip > web + 1e-9:
            nodes = dict(sorted((nodes | {"1": (-tip, 0.0), "5": (tip, 0.0)}).items()))
            walls = [("1", "2", slab), *walls[:2], ("4", "5", slab), *walls[2:]]
        return nodes, walls


class BoxDeck(TwoRibs):
    """Caisson à une cellule et à âmes verticales"""

    epaisseur_hourdis: WallThickness = Field(description="Épaisseur du hourdis inférieur")

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        if si(self.epaisseur_dalle) + si(self.epaisseur_hourdis) >= 2 * si(self.hauteur):
            raise NoteError("la dalle et le hourdis se touchent : vérifiez « epaisseur_hourdis » et « hauteur ».")
        return self

    def layout(self) -> tuple[dict[str, Point], Walls]:
        (nodes, walls), t = super().layout(), si(self.epaisseur_hourdis)
        return nodes | {"8": (0.0, -si(self.hauteur))}, [*walls, ("6", "8", t), ("8", "7", t)]


NamedThinSection = Annotated[ThinSection, reference("sections", ThinSection, "une section à parois minces")]
