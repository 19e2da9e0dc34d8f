"""The web pages, read by a real browser."""

import os
import shutil
from pathlib import Path

import pytest
import sympy as sp

from derivations import check, verify, write_report
from derivations.cli.main import main
from derivations.report.errata_markdown import errata_markdown
from derivations.report.web import audit_page
from derivations.report.web.claims_page import claims_page
from derivations.report.web.mathml import marked
from numerics.errors import InputError

pytestmark = pytest.mark.xdist_group("whole audit")

OUT_OF_SIGHT = """
    return [...document.querySelectorAll('.row')].filter(row => {
        const mark = row.querySelector('.wrong, .right')?.getBoundingClientRect();
        return mark && (mark.left < 0 || mark.right > innerWidth);
    }).map(row => row.textContent)"""
DISABLED = ("gpu", "quic", "background-networking", "component-update", "sync")


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    return write_report(tmp_path_factory.mktemp("site") / "not yet there")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = ["headless", "no-first-run", f"user-data-dir={tmp_path_factory.mktemp('profile')}"]
    as_root = ["no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    for flag in (*flags, *as_root, *(f"disable-{feature}" for feature in DISABLED)):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield session


@pytest.fixture
def opened(page, browser):
    browser.get(page.as_uri())
    yield browser
    assert browser.get_log("browser") == []


def shown(browser):
    return browser.execute_script("return [...document.querySelectorAll('.card:not([hidden])')].map(card => card.id)")


def test_every_entry_is_typeset_and_every_link_leads_somewhere(opened):
    assert shown(opened) == [finding.id for finding in verify()]
    broken, ids, untypeset, fetched = opened.execute_script("""
        const all = (selector) => [...document.querySelectorAll(selector)];
        const target = (link) => document.getElementById(decodeURIComponent(link.getAttribute('href').slice(1)));
        return [
            all('a').filter(link => !target(link)).map(link => link.outerHTML),
            all('[id]').map(node => node.id),
            all('math').filter(math => /\\\\|ex]/.test(math.textContent)).map(math => math.textContent),
            performance.getEntriesByType('resource').map(entry => entry.name),
        ]""")
    assert (broken, untypeset, fetched) == ([], [], [])
    assert len(ids) == len(set(ids))
    assert len(opened.find_elements("css selector", "#figures svg")) == 6


def test_the_page_stands_in_for_the_thesis(opened):
    def text(selector):
        return [node.get_attribute("textContent") for node in opened.find_elements("css selector", selector)]

    assert {"a", "d", "l"} <= set(text("#tube text"))
    assert "aradius of the tubem" in text(".symbols li")
    assert len(text(".account")) == len({finding.section for finding in verify()})
    assert any("Wronskian for their numerator" in step for step in text("[id='I.42'] details:not([open]) .name"))
    assert "the algebra holds, the model does not" in text("header .proved li")[-1]
    assert "γd is dropped" in text("[id='I.34'] .caveat")[0]
    assert "<sub>" not in text("main")[0]


def test_search_and_filters_narrow_the_entries_and_a_link_undoes_them(opened):
    search = opened.find_element("id", "search")
    search.send_keys("II.83")
    assert shown(opened) == ["II.83a", "II.83b"]
    opened.find_element("xpath", "//select[@id='verdict']/option[.='refuted']").click()
    assert shown(opened) == ["II.83b"]
    opened.find_element("css selector", "header a[href='#II.27']").click()
    assert opened.find_element("id", "II.27").is_displayed()
    opened.find_element("css selector", "#section option[value='I.6']").click()
    search.send_keys("wronskian")
    assert "I.42" in shown(opened)
    assert all(id.startswith(("I.39", "I.4")) for id in shown(opened))


def test_the_page_fits_a_phone_with_every_correction_in_sight(opened):
    metrics = {"width": 375, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    opened.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    try:
        opened.refresh()
        assert opened.execute_script("return document.documentElement.scrollWidth") <= 375
        assert opened.execute_script(OUT_OF_SIGHT) == []
    finally:
        opened.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_a_failed_run_leaves_the_earlier_page_whole(page, monkeypatch):
    before = page.read_bytes()
    monkeypatch.setattr("derivations.report.web.figures.FIGURES", ())
    monkeypatch.setattr("derivations.reference.values.tables.table", lambda *_, **__: None)
    monkeypatch.setattr(audit_page, "audit_page", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_report(page.parent)
    assert [path.read_bytes() for path in page.parent.iterdir()] == [before]


@pytest.mark.parametrize(("place", "cause"), [(".", "not written by rederive"), ("index.html/x", "not a directory")])
def test_files_that_are_not_ours_are_left_alone(tmp_path, place, cause):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match=cause):
        write_report(tmp_path / place)
    assert (tmp_path / "index.html").read_text() == "mine"


def test_the_manual_lists_the_errata_of_the_catalogue():
    assert (Path(__file__).parents[3] / "docs" / "errata.md").read_text(encoding="utf-8") == errata_markdown(verify())


def test_only_the_difference_is_marked():
    (_, wrong), (_, right) = marked(["x^2", "+ 3 y"], ["x^2", "- 3 y"])
    assert wrong.count('class="wrong"') == right.count('class="right"') == 1
    assert '<mo class="wrong">+</mo>' in wrong


def test_a_users_text_stays_text(tmp_path, capsys):
    source = tmp_path / "<b>paper.claims"
    source.write_text("sin(2*x) = sin(x)*cos(x)\n<img src=x onerror=alert(1)> = 1\n", encoding="utf-8")
    assert main(["check", str(source), "--html", str(tmp_path / "out.html")]) == 2
    named = sp.Symbol(r"<script>alert(2)</script>\href{javascript:x}{y}")
    for html in ((tmp_path / "out.html").read_text(encoding="utf-8"), claims_page(check(named, 2 * named))):
        assert "possible repair" in html
        assert not any(markup in html for markup in ("<img", "<b>paper", "<script>alert", 'href="javascript'))
