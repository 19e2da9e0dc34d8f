import pytest

PAPER = "\\section{{{0}}}\n{0}$x$\n\\[ x = 1 \\quad \\text{{{0}}} \\]\n{0}\\[ y = 2 \\]\n"
FORMULAS = ["a.tex:3 x=1", "a.tex:4 y=2"]


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("この式の性能を表", "shift_jis"),  # 能 and 表 end in the byte of a backslash.
        ("次の方程式を解くと十", "shift_jis"),
        ("この式の性能を表", "euc_jp"),
        ("由能量守恒定律可以得到誠", "gbk"),
        ("由能量守恆可以得到成功", "big5"),
        ("отсюда следует", "cp1251"),
        ("für die Größe", "cp1252"),
        ("für die Größe", "utf-16"),
        ("für die Größe", "utf-16-be"),
        ("für die Größe", "utf-8-sig"),
    ],
)
def test_encodings(project, found, words, encoding):
    files = {"a.tex": PAPER.format(words).encode(encoding)}
    assert found(files) == FORMULAS
    assert words in project(files).text


@pytest.mark.parametrize("stray", [b"\x92", b"\xff", b"\x00", b"\x81", b"\xe2\x80", b"\x1a", b"\x0c", b"\x85"])
def test_a_stray_byte_changes_nothing(found, stray):
    assert found({"a.tex": PAPER.format("naïve ~ words").encode().replace(b"~", stray)}) == FORMULAS


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_line_ends(found, end):
    assert found({"a.tex": PAPER.format("words").replace("\n", end)}) == FORMULAS
