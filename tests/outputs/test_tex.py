"""Whatever the engine accepts, pdfLaTeX compiles."""

import contextlib
import re
import subprocess

import pytest
from latex2mathml import commands
from latex2mathml.symbols_parser import SYMBOLS

from notes_engine import Note, NoteError, u, write
from notes_engine.derivation.mathtree import parse
from notes_engine.outputs import tex
from tests.support import ROOT, needs, pdf_text

FORMULAS = [
    r"τ_b ≥ 0,25 f_{tj} × γ² − ℓ ⌀",
    r"x \in \mathbb{R} \leqslant \varnothing \geqslant \mathcal{L}",
    r"\text{file_A & B, 5 % #2} é",
    r"a \lt b \gt c \degree",
    r"x'^2 + {a^b}^c + {}_1 x + f''_c + x₁₂ + y′^2",
    r"\begin{cases} 1 & \text{si } x < 0 \\ [2] & \text{sinon} \end{cases}",
    r"\begin{pmatrix} a & b \\ c & d \end{pmatrix} \left\langle x \right. \left< y \right>",
    r"\sqrt[{[3]}]{x} \sum_{i=1}^n \lim_{x \to 0} \vec{v} \widehat{AB} \overset{?}{=}",
]


def compiled(note, folder, **options):
    write(note, folder / "note.tex", **options)
    command = ["pdflatex", "-interaction=nonstopmode", "note.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False, encoding="latin-1")
    assert done.returncode == 0, re.findall(r"(?m)^!.*\n.*\n.*", done.stdout)[:40]
    assert not re.findall(r".*invalid in math mode.*", done.stdout)
    return pdf_text(folder / "note.pdf")


def accepted():
    """Every command that the parser knows, alone and with arguments, and every sign typed as it is."""
    names = {name for name in SYMBOLS if re.fullmatch(r"\\[A-Za-z]+", name)}
    structures = set(re.findall(r"\\\\([A-Za-z]+)", repr(vars(commands))))
    signs = {chr(code) for code in (*range(0x21, 0x400), *range(0x2000, 0x2300))} - set("$")
    trials = [f"a {name} b" for name in sorted(names | signs)]
    trials += [rf"\{name}{{a}}{{b}}_c" for name in sorted(structures)]
    trials += [rf"\text{{a{sign}b}}" for sign in sorted(signs)]
    for latex in trials:
        with contextlib.suppress(NoteError):
            parse(latex)
            yield latex


@needs("pdflatex")
def test_all_maths_that_is_accepted_compiles(tmp_path):
    note = Note("Essai")
    note.text("REPERE")
    write(note, tmp_path / "frame.tex")
    forms = dict.fromkeys(map(tex._maths, accepted()))
    assert len(forms) > 2000
    (office := tmp_path / "bureau").mkdir()
    (office / "bureau.toml").touch()
    body = "\n\n".join(f"${form}$" for form in forms)
    document = (tmp_path / "frame.tex").read_text("utf-8").replace("REPERE", body)
    (office / "note.tex").write_text(f"<% raw %>{document}<% endraw %>", "utf-8")
    assert "Essai" in compiled(note, tmp_path, office=office)


@needs("pdflatex")
def test_signs_and_pairs_of_characters_are_printed_as_typed(tmp_path):
    note = Note("Files A--B ,,C ?`D")
    for formula in FORMULAS:
        note.text(f"${formula}$")
    note.text("Sous $σ_c ⩽ 12,5$ et ϕ ∞.")
    note.given("ℓ_ϕ", 2 * u.m)
    text = compiled(note, tmp_path).replace(" ", "")
    for part in ("A--B", ",,C", "?`D", "file_A&B,5%#2", "σc⩽12,5", "≥0,25", "∞"):
        assert part in text
    assert "(U+" not in text


@needs("pdflatex")
def test_an_office_preamble_without_amssymb_gets_it(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "bureau.toml").touch()
    template = (ROOT / "templates" / "note.tex").read_text("utf-8")
    (tmp_path / "b" / "note.tex").write_text(template.replace("amssymb,", ""), "utf-8")
    note = Note("Essai")
    note.text(r"$a \leqslant b$")
    assert "⩽" in compiled(note, tmp_path, office=tmp_path / "b")


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        (r"σ_c ≤ 0,6 f_{ck}", r"\sigma _{c}\leq 0{,}6f_{ck}"),
        (r"\mathbb{R}", r"\mathbb{R}"),
        (r"\frac{a}{\sqrt{b}}", r"\frac{a}{\sqrt{b}}"),
        (r"\text{a_b}", r"\text{a\_b}"),
        ("漢", "\\textit{(U+6F22)}"),
    ],
)
def test_forms(typed, written):
    assert tex._maths(typed) == written


@needs("pdflatex")
def test_what_a_word_processor_pastes_is_printed_and_the_rest_is_named(tmp_path, caplog):
    note = Note("Essai")
    note.text("Axe\tA\u2011B\u200bC\u2028№ 4 ﬁn ① 20 ℃ ‹x› ™ ☐ ✔\ufe0f 1⅓ λ\u0304 $λ\u0304_{LT}$ 橋\n\n3. trois")
    text = "".join(compiled(note, tmp_path).split())
    assert "AxeA-BC№4fin(1)20°C" in text and "3.trois" in text and text.count("(U+") == 1
    assert re.findall(r"U\+\w+", caplog.text) == ["U+6A4B"]
    assert tex.escaped("1⅓ λ\u0304") == r"1\ensuremath{\frac{1}{3}} \ensuremath{\bar{\lambda}}"


def test_an_accent_typed_after_its_letter_is_that_letters():
    assert parse("λ\u0304_{LT} x\u0307") == parse(r"\bar{λ}_{LT} \dot{x}")
