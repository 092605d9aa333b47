"""The general equilibrium of an end block: its forces, then the worst cuts of its rib and of its slab."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.drawings import charts
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Picture
from notes_engine.note.note import Note
from notes_engine.note.programme import Topic
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE, SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage import loads, programme
from notes_engine.studies.prestress.anchorage.cuts import NO_DIFFUSION, Panel, Place
from notes_engine.studies.prestress.anchorage.data import Rib
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.loads import Loading

_SHEAR_LIMIT = 1.5


def _row_name(loading: Loading, loadings: Sequence[Loading]) -> str:
    """A phase has a row for each value of its permanent loads."""
    shears = [other.V for other in loadings if other.stage is loading.stage]
    if min(shears) == max(shears):
        return loading.stage.name
    return f"{loading.stage.name}, V {'max' if max(shears) == loading.V else 'min'}"


def _forces(label: str, name: str, sizes: Sequence[float | None]) -> Column:
    return Column(label, [None if F is None else F / 1e6 for F in sizes], name, unit=u.MN, decimals=4)


def _stresses(name: str, sizes: Sequence[float]) -> Column:
    return Column("", [tau / 1e6 for tau in sizes], name, unit=u.MPa, decimals=3)


def tabulate_forces(note: Note, keys: AnchorageKeys, loadings: Sequence[Loading]) -> None:
    note.method("bpel-equilibre-general")
    columns = [
        Column("Phase", [_row_name(loading, loadings) for loading in loadings]),
        _forces("Un câble", "F", [loading.stage.force for loading in loadings]),
        _forces("Horizontal", "N", [loading.block.N for loading in loadings]),
        _forces("Vertical", "V_P", [loading.block.V for loading in loadings]),
        _forces("Charges", "V_ext", [loading.V - loading.block.V for loading in loadings]),
        _forces("Avec les charges", "V", [loading.V for loading in loadings]),
    ]
    if keys.cable and any(phase.force for phase in keys.phases):
        columns.append(_forces("Étude de câble", "F_calc", [loading.stage.computed_force for loading in loadings]))
    note.table("Efforts d'une nervure à chaque phase", columns)


def _tabulate_cuts(note: Note, panel: Panel, places: Sequence[Place]) -> None:
    tau_d, tau_g = zip(*map(panel.shears, places), strict=True)
    columns = [
        Column("Phase", [place.loading.stage.name for place in places]),
        Column("", [place.cut.t for place in places], "t", unit=u.m),
        _forces("", "V_x", [place.cut.V_x for place in places]),
        _stresses("tau_d", tau_d),
        _stresses("tau_g", tau_g),
        _stresses("tau_g_lim", [_SHEAR_LIMIT * place.loading.stage.f_t for place in places]),
    ]
    note.table(f"Coupure la plus cisaillée {panel.of}, à chaque phase", columns)


def _chart(panel: Panel, worst: Place) -> Picture:
    places = panel.profile(worst)
    tau_d, tau_g = ([tau / 1e6 for tau in taus] for taus in zip(*map(panel.shears, places), strict=True))
    limit = [_SHEAR_LIMIT * worst.loading.stage.f_t / 1e6 for _ in places]
    curves = [charts.Curve("Diffusion pure", tau_d), charts.Curve("Global", tau_g), charts.Curve("Limite", limit, True)]
    axis = "Distance au bord (m)" if worst.thickness else "Cote de la coupure (m)"
    return charts.along([place.cut.t for place in places], curves, "Cisaillement (MPa)", x_label=axis, height=30)


def _position(place: Place) -> str:
    return f"t = {significant(round(place.cut.t, 6), 4).text}\u00a0m"


@dataclass(frozen=True)
class _Shears:
    """On one cut."""

    V_x: Force
    tau_d: Stress
    tau_g: Stress
    f_t: Stress
    limit: Stress


@dataclass(frozen=True)
class Equilibrium:
    keys: AnchorageKeys
    note: Note
    context: Context
    rib: Rib

    def _diffusion_force(self, place: Place) -> tuple[Force, Length, Length]:
        """With the gross and the net thickness of the cut."""
        found, cut = self.context.found, place.cut
        description = "Résultante des contraintes en deçà de la coupure"
        X = found("X", cut.X, kinds.FORCE, description, f"Intégrée jusqu'à {_position(place)}")
        if place.thickness:
            e_h = found("e_h", place.thickness, kinds.LENGTH, "Épaisseur du hourdis à la coupure", "Lue sur le débord")
            return X, e_h, e_h
        description = "Force horizontale ancrée sous la coupure"
        F_t = found("F_t", cut.anchored, kinds.FORCE, description, "Répartie sur les plaques")
        V_x = self.note.calc(arithmetic.remainder.named("V_x", "Effort tranchant de diffusion"), F_t, [X])
        return V_x, self.rib.e, self.rib.b_n

    def _work(self, panel: Panel, place: Place, subject: str) -> _Shears:
        found, loading, strengths = self.context.found, place.loading, Strengths(self.context, self.keys.materiaux)
        self.note.text(
            f"{subject} ({literal(place.name)}, {_position(place)}, phase « {literal(loading.stage.name)} ») :"
        )
        l_r = found("l_r", panel.length, kinds.LENGTH, f"Longueur de régularisation {panel.of}", ON_OUTLINE)
        I = SectionProperties(self.context, subject="d'une nervure et de son hourdis").inertia(loading.block.inertia)
        V = found("V", loading.V, kinds.FORCE, "Effort tranchant d'une nervure, câbles compris", "Tableau des efforts")
        where = "Distance de la coupure au bord" if place.thickness else "Cote de la coupure"
        found("t", place.cut.t, kinds.LENGTH, where, "Cherchée sur tout le panneau")
        S = found(
            "S", place.cut.S, kinds.MODULUS, "Moment statique en deçà de la coupure", f"Contour, en {_position(place)}"
        )
        V_x, e, b_n = self._diffusion_force(place)
        tau_d, tau_g = self.note.calc(rules.diffusion_shear, V_x, e, l_r, V, S, I, b_n)
        f_t = strengths.f_t(strengths.f_c(loading.stage.concrete), loading.stage.concrete)
        limit = strengths.anchorage_share(_SHEAR_LIMIT, f_t, "tau_g_lim", "Cisaillement global admis")
        return _Shears(V_x, tau_d, tau_g, f_t, limit)

    def _check_shear(self, panel: Panel, place: Place, title: str) -> _Shears:
        shears = self._work(panel, place, "Coupure la plus cisaillée")
        self.note.check(title, shears.tau_g, shears.limit, clause=rules.DIFFUSION)
        return shears

    def _stitching(self, place: Place, shears: _Shears) -> Area:
        found = self.context.found
        if abs(si(shears.tau_d)) <= NO_DIFFUSION:
            return found("A_c", 0, kinds.AREA, "Aciers de couture", "Diffusion nulle")
        N_tc = found("N_tc", place.cut.N_t, kinds.FORCE, "Compression sur la coupure", "Contraintes intégrées")
        return self.note.calc(rules.stitching, shears.V_x, shears.tau_d, shears.f_t, N_tc, self.rib.sigma_s)

    def justify(self, panel: Panel, loadings: Sequence[Loading], steel_key: str, topic: Topic) -> Area:
        """Gives the stitching steel, and checks it if `steel_key` is given."""
        places = panel.most_sheared(loadings)
        sheared, stitched = panel.governing(places), panel.most_stitched(loadings)
        _tabulate_cuts(self.note, panel, places)
        caption = f"Cisaillement {panel.of}, phase « {sheared.loading.stage.name} »"
        self.note.drawing(caption, partial(_chart, panel, sheared))
        shears = self._check_shear(panel, sheared, f"Cisaillement global {panel.of}")
        if not sheared.has_the_diffusion_of(stitched):
            shears = self._work(panel, stitched, "Coupure qui demande le plus d'aciers")
        A_c = self._stitching(stitched, shears)
        if getattr(self.keys, steel_key) is not None:
            A_c_disp = self.context.datum("A_c_disp", self.keys, steel_key, "Aciers de couture en place", u.cm**2)
            self.note.check(f"Aciers de couture {panel.of}", A_c, A_c_disp, clause=rules.DIFFUSION)
        elif not si(A_c):
            self.context.settle(topic.not_applicable("Le calcul n'en demande pas."))
        return A_c

    def check_with_restraints(self, panels: Sequence[Panel], loadings: list[Loading]) -> None:
        keys, stages = self.keys, loads.stages(self.keys, self.context)
        self.note.method("bpel-about-hyperstatique")
        extremes = loads.with_restraints(keys, self.context, loadings)
        secondary, gradient = zip(*(loads.restraint_shears(keys, self.context, stage) for stage in stages), strict=True)
        columns = [
            Column("Phase", [stage.name for stage in stages]),
            _forces("Précontrainte", "V_h", [V / keys.nervures for V in secondary]),
            _forces("Gradient", "V_theta", [V / keys.nervures for V in gradient]),
            _forces("Total", "V_min", [loading.V for loading in extremes[::2]]),
            _forces("Total", "V_max", [loading.V for loading in extremes[1::2]]),
        ]
        self.note.table("Efforts tranchants d'une nervure à chaque phase", columns)
        for panel in panels:
            place = panel.governing(panel.most_sheared(extremes))
            self._check_shear(panel, place, f"{programme.RESTRAINED}, {panel.name}")
