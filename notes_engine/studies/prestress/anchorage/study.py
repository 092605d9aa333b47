"""The study "bpel-about": the prisms of a rib's anchors, then its general equilibrium and that of the slab."""

from collections.abc import Sequence
from functools import partial

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.codes.bpel import shear
from notes_engine.derivation.ledger import Coefficient
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage import loads as loads
from notes_engine.studies.prestress.anchorage import programme
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.loads import Loading
from notes_engine.studies.prestress.anchorage.panels import Panel, Sizes, rib_stretches, slab_stretches
from notes_engine.studies.prestress.anchorage.prisms import LocalSteel, Prisms

Row = tuple[str, str, Area, str]


def _row_name(loading: Loading, loadings: Sequence[Loading]) -> str:
    """A phase has a row for each value of its permanent loads."""
    shears = [other.V for other in loadings if other.stage is loading.stage]
    if min(shears) == max(shears):
        return loading.stage.name
    return f"{loading.stage.name}, V {'max' if max(shears) == loading.V else 'min'}"


class AnchorageStudy(AnchorageKeys):
    """Diffusion de la précontrainte à l'about d'une nervure (BPEL 83)"""

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        if key == programme.OTHER_END.key and isinstance(other, AnchorageStudy):
            return other.cable is self.cable and other.end != self.end
        return key == "ancrages" and other is self.cable

    def justify(self, note: Note, context: Context) -> None:
        self._account(context)
        with note.section("Données"):
            sizes = self._sizes(context)
        prisms = Prisms(self, note, context, sizes.e, sizes.sigma_s, loads.stages(self, context))
        vertical, horizontal = prisms.tell()
        if self.actions and programme.is_intermediate(self):
            raise OutOfScope(
                "Les câbles sont ancrés en partie courante, où l'effort tranchant n'est pas celui de l'about."
            )
        loadings, (left, right) = loads.loadings(self, context), self.section.region.transposed.extent
        rib = Panel(self, note, context, sizes, "de la nervure", self.section.height, rib_stretches)
        slab = Panel(self, note, context, sizes, "du hourdis", right - left, partial(slab_stretches, self))
        with note.section("Équilibre général de la nervure", key="nervure"):
            self._tabulate_forces(note, loadings)
            A_c = self._stitching(rib, loadings, programme.RIB_STEEL, "couture")
            extra = note.calc(rules.additional, A_c, vertical.surface, vertical.bursting)
        rows = [
            *_rows("Verticaux", vertical),
            ("Verticaux", "Complément de couture", extra, _within(2 / 3 * rib.length)),
            *_rows("Horizontaux", horizontal),
        ]
        if self.debords:
            with note.section("Équilibre général du hourdis", key="hourdis"):
                A_c = self._stitching(slab, loadings, programme.SLAB_STEEL, "couture_hourdis")
                rows.append(("Hourdis", "Couture", A_c, _within(2 / 3 * slab.length)))
        if self.actions and self.actions.cables and loads.is_continuous(self):
            with note.section("Effet des réactions hyperstatiques", key="hyperstatique"):
                self._restraints(note, context, loadings, [rib, slab] if self.debords else [rib])
        with note.section("Aciers nécessaires"):
            _tabulate_steel(note, rows)

    def _account(self, context: Context) -> None:
        stages = loads.stages(self, context)
        if stages[0].phase is None:
            context.assume(
                self, "phases", "Aucune phase n'est la mise en tension : elle est reprise de l'étude de câble."
            )
        if not self.cable and all(phase.f_cj is None for phase in self.phases):
            context.assume(self.phases[0], "f_cj", "Les câbles sont mis en tension sur un béton d'au moins 28 jours.")
        for phase in self.phases:
            name = f"Phase « {phase.nom} » :"
            if phase.f_cj is None and phase.peek("age") is None and len(self.phases) > 1:
                context.assume(phase, "f_cj", f"{name} le béton a sa résistance à 28 jours.")
            own = [stage for stage in stages if stage.phase is phase]
            if len(own) > 1:
                sentence = f"{name} sa « force » est inférieure à celle de l'étude de câble, qui est vérifiée aussi."
                context.assume(phase, "force", sentence)
            if phase.peek("age") is None and own[0].computed_force:
                context.assume(phase, "age", f"{name} l'étude de câble est lue à long terme.")
            if phase.force is None:
                context.assume(phase, "force", "Sans « force », un câble a la force probable de l'étude de câble.")
            if "V" not in phase.model_fields_set:
                loads_alone = "les charges permanentes et les câbles" if self.actions else "les câbles"
                context.assume(phase, "V", f"Dans une phase sans « V », n'agissent que {loads_alone}.")
            if self.actions and "superstructures" not in phase.model_fields_set:
                context.assume(phase, "superstructures", f"{name} les superstructures ne sont pas en place.")
        for level in self.ancrages:
            if level.nombre == 1:
                context.unused(level, "entraxe", "Ce niveau n'a qu'un ancrage.")
            if "nombre" not in level.model_fields_set and not self.cable:
                context.assume(level, "nombre", "Un niveau sans « nombre » n'a qu'un ancrage par nervure.")

    def _sizes(self, context: Context) -> Sizes:
        e, count = context.field("e", self, "epaisseur"), max(level.nombre for level in self.ancrages)
        n = context.found("n_g", count, kinds.RATIO, "Conduits à un même niveau", "Lu sur les ancrages")
        phi = context.field("phi", self.cable or self, "gaine")
        b_n = context.sheet.calc(shear.net_width, e, Coefficient(0.5), n, phi)
        return Sizes(e, b_n, Strengths(context, self.materiaux).diffusion_limit)

    def _tabulate_forces(self, note: Note, loadings: Sequence[Loading]) -> None:
        note.text(
            "La coupure la plus défavorable est cherchée à chaque phase, sous chaque valeur des superstructures. "
            "L'effort tranchant est positif quand l'appui porte le tablier ; les nervures se le partagent également."
        )
        forces = {
            "F": ("Un câble", [x.stage.force for x in loadings]),
            "N": ("Horizontal", [x.block.N for x in loadings]),
            "V_P": ("Vertical", [x.block.V for x in loadings]),
            "V_ext": ("Charges", [x.V - x.block.V for x in loadings]),
            "V": ("Avec les charges", [x.V for x in loadings]),
        }
        columns = [Column("Phase", [_row_name(x, loadings) for x in loadings])]
        columns += [Column(label, [F / 1e6 for F in sizes], name, unit=u.MN) for name, (label, sizes) in forces.items()]
        if self.cable and any(phase.force for phase in self.phases):
            computed = [x.stage.computed_force and x.stage.computed_force / 1e6 for x in loadings]
            columns.append(Column("Étude de câble", computed, "F_calc", unit=u.MN))
        note.table("Efforts d'une nervure à chaque phase", columns)

    def _stitching(self, panel: Panel, loadings: Sequence[Loading], topic: Topic, placed: str) -> Area:
        A_c = panel.justify(loadings, placed)
        if getattr(self, placed) is None and not si(A_c):
            panel.context.settle(topic.not_applicable("Le calcul n'en demande pas."))
        return A_c

    def _restraints(self, note: Note, context: Context, loadings: list[Loading], panels: Sequence[Panel]) -> None:
        note.text(
            "Le tablier est continu : la précontrainte probable et le gradient thermique ajoutent à l'about une réaction, "
            "égale à leur moment sur l'appui voisin divisé par la portée de rive. Le cisaillement global est vérifié "
            "de nouveau avec la première, et avec ou sans la seconde."
        )
        stages, extremes = loads.stages(self, context), loads.with_restraints(self, context, loadings)
        secondary, gradient = zip(*(loads.restraint_shears(self, context, stage) for stage in stages), strict=True)
        forces = {
            "V_h": ("Précontrainte", [V / self.nervures for V in secondary]),
            "V_theta": ("Gradient", [V / self.nervures for V in gradient]),
            "V_min": ("Total", [x.V for x in extremes[::2]]),
            "V_max": ("Total", [x.V for x in extremes[1::2]]),
        }
        columns = [Column(label, [V / 1e6 for V in sizes], name, unit=u.MN) for name, (label, sizes) in forces.items()]
        names = Column("Phase", [stage.name for stage in stages])
        note.table("Efforts tranchants d'une nervure à chaque phase", [names, *columns])
        for panel in panels:
            panel.check_shear(extremes, f"{programme.RESTRAINED}, {panel.of.rpartition(' ')[2]}")


def _within(length: float) -> str:
    return f"Sur {significant(length, 3).text}\u00a0m depuis l'about"


def _rows(direction: str, steel: LocalSteel) -> list[Row]:
    return [
        (direction, "Surface", steel.surface, "Contre l'about"),
        (direction, "Éclatement", steel.bursting, _within(steel.depth)),
    ]


def _tabulate_steel(note: Note, rows: Sequence[Row]) -> None:
    directions, roles, areas, places = zip(*rows, strict=True)
    needed = Column("", [1e4 * si(A) for A in areas], "A", unit=u.cm**2)
    columns = [Column("Aciers", directions), Column("Rôle", roles), needed, Column("Position", places)]
    note.table("Aciers de diffusion d'une nervure", columns)
