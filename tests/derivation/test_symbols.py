import numpy as np
import pytest

from notes_engine import Note, NoteError, u
from tests.support import module, printed, run


def stated(*names, **options):
    note = Note("Essai")
    for name in names:
        note.given(name, 1, **options)
    return [row.removesuffix(" = 1") for row in printed(note, data=True)]


def test_no_mark_is_lost():
    names = {"c'": "c^′", "c′_k": "c_k^′", "p_le*": "p_le^*", "M+": "M^+", "M⁻": "M^−", "M_Ed_plus": "M_Ed^+"}
    names |= {"A_s/s": "A_s/s", "M_A-B": "M_A-B", "x_0.5": "x_0.5", "f(x)": "f(x)", "2a": "2a", "c_pi": "c_pi"}
    assert stated(*names) == list(names.values())


@pytest.mark.parametrize(
    "names", [("phi", "varphi", "φ"), ("eps", "epsilon"), ("A1", "A_1"), ("h_s", "s.h"), ("x", "x_"), ("c'", "c_prime")]
)
def test_no_two_names_share_a_symbol(names):
    assert len(set(stated(*names))) == len(names)


def test_an_element_is_told_from_a_namesake(tmp_path):
    assert run(tmp_path, "y = M_1 + M[1]", M_1=5, M=np.array([1.0, 2.0]))[1] == ["y = M_1 + M[1] = 5 + 2 = 7"]
    assert run(tmp_path, "y = M_1 + M[1]", M_1=5, M=[1, 2])[1] == ["y = M_1 + M_1,bis = 5 + 2 = 7"]


def test_a_symbol_given_outright_follows_its_value(tmp_path):
    source = "@calculation(symbols={'y': r'\\bar{q}_{net}'})\ndef f(a, b):\n    y = a**2 * b\n    return y"
    note = Note("Essai")
    data = note.given("pl", 2, symbol="p_l^*"), note.given("A_s/s", 3 * u.m)
    note.calc(module(tmp_path, source).f.indexed("w"), *data)
    assert printed(note) == ["bar(q)_net,w = (p_l^*)^2 ⋅ (A_s/s) = 2^2 × 3 m = 12 m"]


@pytest.mark.parametrize(
    ("symbol", "advice"),
    [(r"\frac{a", "mal formée"), ("x^2 = 1", "pas un symbole"), ("\beta", "d'un r"), ("a", "déjà")],
)
def test_a_wrong_symbol_is_refused(symbol, advice):
    with pytest.raises(NoteError, match=advice):
        stated("a", "b", symbol=symbol)
