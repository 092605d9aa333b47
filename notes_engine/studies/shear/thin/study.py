"""The study "cisaillement-mince": the shear flow of a thin-walled section."""

from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.codes import topics
from notes_engine.drawings import shear as drawings
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.forces import Case, or_table
from notes_engine.framework.measures import AnyForce, StressLimit
from notes_engine.framework.study import Study
from notes_engine.mechanics import thin_walls
from notes_engine.mechanics.geometry import Array
from notes_engine.mechanics.thin_walls import Flow
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.parts.thin_sections import NamedThinSection
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si, si_factor, u
from notes_engine.studies.shear import programme

_STOCKY = 30
"""No usual steel buckles in shear below this ratio of width to thickness: 72 ε / η is 35 for S690."""
_ON_WALLS = "Calculé sur les lignes moyennes"
_PROPERTIES = {
    "A": (kinds.AREA, "Aire"),
    "y_G": (kinds.LENGTH, "Position horizontale du centre de gravité"),
    "z_G": (kinds.LENGTH, "Cote du centre de gravité"),
    "I_y": (kinds.INERTIA, "Inertie d'axe horizontal"),
    "I_z": (kinds.INERTIA, "Inertie d'axe vertical"),
    "I_yz": (kinds.INERTIA, "Produit d'inertie"),
    "y_C": (kinds.LENGTH, "Position horizontale du centre de cisaillement"),
    "z_C": (kinds.LENGTH, "Cote du centre de cisaillement"),
}


class ShearCase(Case):
    has_limit_state: ClassVar[bool] = False
    V_y: AnyForce | None = Field(None, description="Effort tranchant vers la droite")
    V_z: AnyForce | None = Field(None, description="Effort tranchant vers le haut")


def _clean(values: Array, scale: float) -> Array:
    """Without the noise that symmetry should have cancelled."""
    return np.where(np.abs(values) < 1e-9 * scale, 0.0, values)


class ThinStudy(Study):
    """Flux de cisaillement d'une section à parois minces"""

    section: NamedThinSection = Field(description="Section étudiée")
    cas: Annotated[list[ShearCase], Field(min_length=1), or_table(ShearCase)] = Field(
        description="Au plus 20 cas, tous détaillés"
    )
    tau_limite: StressLimit | None = Field(
        None, description="Si elle est donnée, le cisaillement maximal lui est comparé"
    )

    @model_validator(mode="after")
    def _loaded(self) -> Self:
        if len(self.cas) > 20 or not all(case.has("V_y") or case.has("V_z") for case in self.cas):
            raise NoteError("il faut de 1 à 20 cas, chacun avec un « V_y » ou un « V_z » non nul.")
        return self

    def programme(self, context: Context) -> list[Point]:
        points = programme.shared_points(has_limit=self.tau_limite is not None)
        if self.section.walls.slenderness > _STOCKY:
            reason = f"Une paroi est plus de {_STOCKY} fois plus large qu'épaisse, et l'étude ignore sa stabilité."
            points.append(topics.SHEAR_BUCKLING.open(reason))
        return points

    def calculate(self, note: Note, context: Context) -> None:
        walls, length = self.section.walls, u(context.system.length).units
        with note.section("Données"):
            note.method("cisaillement-mince")
            caption = "Nœuds, centre de gravité G et centre de cisaillement C (cote en mm)"
            note.drawing(caption, lambda: drawings.walls(walls, self.section.names))
            y, z = walls.nodes.T / si_factor(length)
            key = self.section.key()
            note.table(
                "Nœuds",
                [
                    Column("Nœud", self.section.names),
                    Column("", y, "y", key=key, unit=length),
                    Column("", z, "z", key=key, unit=length),
                ],
            )
            (I_z, I_yz), (_, I_y) = _clean(walls.inertia, walls.inertia.max())
            (y_G, z_G), (y_C, z_C) = _clean(np.array([walls.centroid, walls.shear_centre]), walls.lengths.max())
            sizes = walls.area, y_G, z_G, I_y, I_z, I_yz, y_C, z_C
            told = {
                name: context.found(name, size, *meaning, _ON_WALLS)
                for (name, meaning), size in zip(_PROPERTIES.items(), sizes, strict=True)
            }
            limit = (
                None if self.tau_limite is None else context.datum("tau_lim", self, "tau_limite", "Cisaillement admis")
            )
        for case in self.cas:
            with note.section(f"Cas « {case.nom} »"):
                tau = self._case(note, context, case, told)
                if limit is not None:
                    note.check(f"Cisaillement maximal, {case.nom}", tau, limit)

    def _case(self, note: Note, context: Context, case: ShearCase, told: dict[str, Amount]) -> Amount:
        walls, labels = self.section.walls, self.section.labels
        V_y, V_z = (
            context.datum(key, case, key, text)
            if getattr(case, key) is not None
            else context.found(key, 0, kinds.FORCE, text, "Non donné")
            for key, text in (("V_y", "Effort tranchant vers la droite"), ("V_z", "Effort tranchant vers le haut"))
        )
        flow = walls.flow(si(V_y), si(V_z))
        peaks = flow.at(flow.peaks)
        scale = np.abs(peaks).max()
        worst = int(np.argmax(np.round(np.abs(peaks) / walls.t / scale * walls.t.min(), 9)))
        note.drawing(
            "Flux de cisaillement : sens, et maximum de chaque paroi en kN/m",
            lambda: drawings.walls(walls, self.section.names, flow),
        )
        flows = {"phi_1": ("Début", flow.at(0.0)), "phi_2": ("Fin", flow.at(1.0)), "phi_max": ("Extrême", peaks)}
        forces = _clean(flow.mean[:, None] * walls.vectors, scale * walls.lengths.max())
        columns = [Column("Paroi", labels), Column("", walls.t * 1e3, "t", unit=u.mm)]
        columns += [
            Column(label, _clean(values, scale) / 1e3, name, unit=u.kN / u.m) for name, (label, values) in flows.items()
        ]
        columns.append(Column("", _clean(np.abs(peaks), scale) / walls.t / 1e6, "tau", unit=u.MPa))
        columns += [Column("Résultante", forces[:, k] / 1e3, f"F_{axis}", unit=u.kN) for k, axis in enumerate("yz")]
        note.table("Flux dans chaque paroi, positif de son premier nœud vers le second", columns, marked=worst)
        for cell, rank in enumerate(thin_walls.spanning_tree(len(walls.nodes), walls.ends)[1], 1):
            size = float(_clean(flow.at(0.0), scale)[rank])
            description = f"Constante de la cellule {cell}, ouverte au début de la paroi {labels[rank]}"
            note.solved(
                f"phi_c{cell}", size * u.N / u.m, description, source="Annule la torsion de la cellule", unit=u.kN / u.m
            )
        for k, axis in enumerate("yz"):
            description = f"Équilibre : somme des résultantes des parois selon {axis}"
            context.found(
                f"R_{axis}",
                float(_clean(forces[:, k].sum(), np.abs(forces).max())),
                kinds.FORCE,
                description,
                "Somme de la colonne",
            )
        note.text(f"Le cisaillement est maximal dans la paroi {literal(labels[worst])}.")
        rates = note.calc(thin_walls.flow_rates, V_y, V_z, told["I_y"], told["I_z"], told["I_yz"])
        return self._worked(note, context, flow, worst, rates, told)

    def _worked(
        self,
        note: Note,
        context: Context,
        flow: Flow,
        rank: int,
        rates: tuple[Amount, Amount],
        told: dict[str, Amount],
    ) -> Amount:
        walls, xi = self.section.walls, flow.peaks[rank]
        start, source = walls.nodes[walls.ends[rank][0]], f"Paroi {self.section.labels[rank]}"
        t = context.found("t", walls.t[rank], kinds.LENGTH, "Épaisseur de la paroi", source)
        s = context.found("s", xi * walls.lengths[rank], kinds.LENGTH, "Distance du point au début de la paroi", source)
        moments = {}
        for k, (axis, other, word) in enumerate((("y", "z", "Position horizontale"), ("z", "y", "Cote"))):
            first = context.found(f"{axis}_1", start[k], kinds.LENGTH, f"{word} du début de la paroi", source)
            here = context.found(
                f"{axis}_P", start[k] + xi * walls.vectors[rank, k], kinds.LENGTH, f"{word} du point", source
            )
            moments[other] = note.calc(thin_walls.wall_moment.named(f"S_{other}"), t, s, first, here, told[f"{axis}_G"])
        size = float(_clean(flow.at(0.0), np.abs(flow.coefficients).max())[rank])
        phi_0 = context.found("phi_0", size, kinds.LINE_LOAD, "Flux au début de la paroi", "Équilibre des nœuds")
        return note.calc(thin_walls.wall_stress, phi_0, rates[0], moments["z"], rates[1], moments["y"], t)
