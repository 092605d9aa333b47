"""A slab cast later on a beam, against a model of fibres that knows nothing of the fictitious force."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.studies.prestress.bpel_beam import A_P, Z_P, typed

DUCTS, BARS = 4 * math.pi * 0.07**2 / 4, 40e-4
SLABS = {"sur les poutres": (1.2, 1.4), "entre les poutres": (1.0, 1.2)}
EARLY, FINAL, M_EARLY, M_FINAL = 1300, 1150, 1.5, 1.8


def staged(folder, pose, Q, early=M_EARLY):
    first = f'{{nom = "H", situation = "execution", avant_hourdis = true, tensions = ["{EARLY} MPa"], moments = {{g = "{early} MN.m"}}}}'
    return typed(
        folder,
        hourdis=f'{{largeur = "1.5 m", epaisseur = "0.2 m", pose = "{pose}", armatures = "20 cm2"}}',
        classe='"III"',
        precontrainte='"probable"',
        charges_variables=None,
        barres='[{aire = "40 cm2", cote = "0.05 m"}]',
        moments=f'{{g = "1.5 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["{Q} MN.m"]}}',
        phases=f'[{first}, {{nom = "LT", situation = "exploitation", tensions = ["{FINAL} MPa"]}}]',
    )


def fibres(width, low, high):
    edges = np.linspace(low, high, 4001)
    return width * np.diff(edges), (edges[1:] + edges[:-1]) / 2


def plane(parts, N, M):
    """The stress at any level, under a force and its moment about the soffit."""
    A, z = (np.hstack(column) for column in zip(*parts, strict=True))
    return np.polynomial.Polynomial(np.linalg.solve([[A.sum(), A @ z], [A @ z, A @ z**2]], [N, M]))


@pytest.mark.parametrize("pose", SLABS)
def test_stresses_by_stages_cracked_and_at_failure(tmp_path, pose):
    (low, top), M_Q = SLABS[pose], 1.2 * 1.6
    results = staged(tmp_path, pose, 1.6)
    beam, slab, ducts = fibres(0.6, 0, 1.2), fibres(1.5, low, top), (-DUCTS, Z_P)
    first = plane([beam, ducts], EARLY * A_P, M_EARLY + EARLY * A_P * Z_P)
    lost = (FINAL - EARLY) * A_P
    second = plane([beam, slab, ducts], lost, M_FINAL - M_EARLY + lost * Z_P)
    later = second + plane([beam, slab, ducts, (5 * A_P, Z_P)], 0, M_Q)
    (table,) = [t for t in results.data["tables"] if "non-fissuree" in t["id"]]
    row = table["texts"]["Cas"].index("LT, rare, Pm, M max")
    ours = [results(f"sigma_{fibre}", "MPa", table["id"])[row] for fibre in ("inf", "sup", "h_inf", "h_sup")]
    assert ours == approx([(first + later)(0), (first + later)(1.2), later(low), later(top)], rel=1e-5)

    # Cracked: the slab lags behind the beam by what the beam carried alone.
    gain = 5 * (first + second)(Z_P)
    N, sigma = A_P * (FINAL + gain), first + later
    lag = slab[0] * first(slab[1])
    for _ in range(60):
        closed = beam[0] * (sigma(beam[1]) > 0), beam[1]
        parts = [closed, slab, (15 * BARS, 0.05), (7.5 * A_P, Z_P)]
        sigma = plane(parts, N + lag.sum(), M_FINAL + M_Q + N * Z_P + lag @ slab[1])
    expected = {
        "Traction des armatures inférieures (rare)": -15 * sigma(0.05) / 240,
        "Surtension des câbles (rare)": (gain - 15 * sigma(Z_P)) / 180,
        "Compression du béton (rare)": sigma(1.2) / 21.6,
        "Compression du hourdis (rare)": (sigma - first)(top) / 21.6,
    }
    ratios = {title: results.check(title)["ratio"] for title in expected}
    assert ratios == approx(expected, rel=1e-3)

    # Failure: all the steel yields, and the block stays within the slab.
    forces, width = np.array([A_P * 1700, BARS * 400]) / 1.15, 1.5 if top > 1.2 else 2.1
    depth = forces.sum() / (0.85 * 40 / 1.5 * width)
    z_G = (0.72 * 0.6 + 0.3 * (top - 0.1)) / 1.02
    if depth < 0.2:
        M_lim = forces @ (top - depth / 2 - np.array([Z_P, 0.05])) - FINAL * A_P * (z_G - Z_P)
    else:
        rest = (forces.sum() / (0.85 * 40 / 1.5) - 0.3) / 0.6
        centre = (0.3 * (top - 0.1) + 0.6 * rest * (low - rest / 2)) / (0.3 + 0.6 * rest)
        M_lim = forces @ (centre - np.array([Z_P, 0.05])) - FINAL * A_P * (z_G - Z_P)
    assert results("M_lim", "MN*m", "lt-elu-pm-m-max") == approx(M_lim, rel=1e-4)


def test_the_wet_slab_must_rest_on_the_beam_alone(tmp_path):
    assert "coulage-hourdis" not in staged(tmp_path, "sur les poutres", 0.5).open
    assert "coulage-hourdis" in staged(tmp_path, "sur les poutres", 0.5, early=1.06).open
