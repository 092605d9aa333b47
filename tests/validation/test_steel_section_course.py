"""J. Dehard, La vérification des sections: its interaction tables for an HE 300 A and an IPE 360, recomputed."""

import numpy as np
import pytest
from pytest import approx

from notes_engine.codes.en1993 import cross_sections
from notes_engine.mechanics import plastic_models
from notes_engine.parts.profiles.rolled_sections import profile
from tests.studies.steel.notes import path, rolled, study
from tests.support import Results

PROPERTIES = {"HE 300 A": (11253, 1383.3, 641.2, 3728, 0.1730), "IPE 360": (7273, 1019.1, 191.1, 3514, 0.2677)}
VON_MISES = {
    "HE 300 A": (1, 0.9991, 0.9965, 0.9920, 0.9856, 0.9768, 0.9654, 0.9505, 0.9308, 0.9024, 0.8270),
    "IPE 360": (1, 0.9987, 0.9946, 0.9877, 0.9776, 0.9641, 0.9465, 0.9235, 0.8929, 0.8490, 0.7323),
}
WITH_FILLETS = {
    "HE 300 A": (0.9931, 0.9723, 0.9377, 0.8893, 0.8270),
    "IPE 360": (0.9893, 0.9572, 0.9036, 0.8286, 0.7323),
}
# The course's table counts the fillets with the web; (6.30) takes h_w t_w, and is what the checks use.
EUROCODE = {"HE 300 A": (0.9958, 0.9831, 0.9620, 0.9325, 0.8945), "IPE 360": (0.9912, 0.9648, 0.9209, 0.8594, 0.7803)}
# On the second branch the course prints up to 0.016 more than its own formulas give.
PLASTIC_MODEL = {
    "HE 300 A": (1, 0.9928, 0.9806, 0.9559, 0.9033, 0.8227, 0.7141, 0.5776, 0.4130, 0.2205, 0),
    "IPE 360": (1, 0.9811, 0.9733, 0.9580, 0.9276, 0.8617, 0.7603, 0.6235, 0.4511, 0.2433, 0),
}
BIAXIAL = (0.99, 0.96, 0.91, 0.84, 0.75, 0.64, 0.51, 0.36, 0.19)
TENTHS = np.linspace(0, 1, 11)


@pytest.fixture(params=PROPERTIES)
def name(request):
    return request.param


@pytest.fixture
def results(tmp_path, name):
    return study(tmp_path, rolled(name), M_y=1, M_z=1, V_z=1)


def web_part(results, name):
    sizes = profile(name)
    return plastic_models.web_part(results("A", "mm**2"), sizes.b, sizes.t_f, sizes.t_w, results("W_pl_y", "mm**3"))


def test_properties(results, name):
    ours = results("A", "mm**2"), results("W_pl_y", "cm**3"), results("W_pl_z", "cm**3"), results("A_v_z", "mm**2")
    assert (*ours, web_part(results, name)) == approx(PROPERTIES[name], rel=1e-3)


def test_von_mises_model(results, name):
    assert [plastic_models.with_shear(web_part(results, name), v) for v in TENTHS] == approx(VON_MISES[name], abs=1e-4)


def test_the_courses_eurocode_table(results, name):
    ratios = [1 - web_part(results, name) * cross_sections.shear_reduction(v, 1) for v in TENTHS]
    assert ratios == approx((1,) * 6 + WITH_FILLETS[name], abs=1e-4)


def test_bending_with_shear(tmp_path, results, name):
    V, M = results("V_pl_z_Rd", "kN"), results("M_pl_y_Rd", "kN*m")
    swept = Results(path(tmp_path, rolled(name), [{"M_y": M, "V_z": v * V} for v in TENTHS[6:]]))
    assert 1 / swept("Flexion d'axe y et effort tranchant") == approx(EUROCODE[name], abs=1e-4)


def test_plastic_biaxial_model(results, name):
    p, moduli = profile(name), (results("W_pl_y", "mm**3"), results("W_pl_z", "mm**3"))
    ratios = [plastic_models.biaxial(m, web_part(results, name), p.h, p.b, p.t_w, p.t_f, *moduli) for m in TENTHS]
    assert ratios == approx(PLASTIC_MODEL[name], abs=1e-4)


def test_biaxial_bending(tmp_path, results, name):
    M_y, M_z = results("M_pl_y_Rd", "kN*m"), results("M_pl_z_Rd", "kN*m")
    cases = [{"M_y": m_y * M_y, "M_z": m_z * M_z} for m_y, m_z in zip(TENTHS[1:-1], BIAXIAL, strict=True)]
    assert Results(path(tmp_path, rolled(name), cases))("Flexion déviée") == approx([1] * 9)
