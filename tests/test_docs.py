"""Every example in the README and the manual runs, and gives what it shows."""

import doctest
import importlib
import re
import shlex
from pathlib import Path

import pytest

from derivations import check, verify
from derivations.cli.main import main
from derivations.report.functions_markdown import functions_markdown
from derivations.thesis import catalogue
from derivations.thesis.judging import judge

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(language):
    found = [
        (path, body) for path, text in PAGES.items() for body in re.findall(rf"```{language}\n(.*?)```", text, re.S)
    ]
    return [pytest.param(body, id=f"{path.name}-{place}") for place, (path, body) in enumerate(found)]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_is_shown(block, capsys):
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, _, shown = example.partition("\n")
        assert main(shlex.split(command)[1:]) in (0, 1)
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("block", blocks("pycon"))
def test_sessions_give_what_is_shown(block):
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, "example", None, 0))
    assert outcome.failed == 0 < outcome.attempted


@pytest.mark.parametrize("block", blocks("python"))
def test_programs_run(block):
    is_entry = block.startswith("@entry")
    names = dict(catalogue.find("II.81").function.__globals__) if is_entry else {}
    exec(block, names)
    assert judge(names["bloch_relation"]).verdict == "proved" if is_entry else "assert " in block


@pytest.mark.parametrize("block", blocks("claims"))
def test_claims_hold(block):
    assert check(block)


def test_ci_runs_the_test_command_of_the_readme():
    assert blocks("sh")[-1].values[0].strip() in (ROOT / ".ci" / "run").read_text()


def test_the_page_of_functions_is_made_from_their_table():
    assert PAGES[ROOT / "docs" / "functions.md"] == functions_markdown()


def test_links_lead_to_files():
    links = [(path, link) for path, text in PAGES.items() for link in re.findall(r"\]\(([\w./-]+\.\w+)\)", text)]
    assert links
    assert [link for path, link in links if not (path.parent / link).exists()] == []


@pytest.mark.parametrize("package", ["derivations", "derivations.testing", "numerics"])
def test_every_public_name_exists_and_is_documented(package):
    module = importlib.import_module(package)
    for name in module.__all__:
        assert getattr(module, name).__doc__
        assert re.search(rf"`{name}\b", PAGES[ROOT / "docs" / "api.md"]), name


@pytest.mark.xdist_group("whole audit")
def test_the_readme_counts_the_verdicts_of_the_catalogue():
    audit = verify()
    counted = "Of {} entries, {proved} are proved, {confirmed} confirmed, {refuted} refuted and {premise} premises"
    assert counted.format(len(audit), **audit.counts) in PAGES[ROOT / "README.md"]
