import math
import re
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

from proofcheck.cli import main
from proofcheck.cli.lessons import MOST_CASES, MOST_EDGES
from proofcheck.commands.check_claims import check_claims
from proofcheck.commands.label import steps_under
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.labeling import label
from proofcheck.theory.loader import built_in_changes
from tests.conftest import require, slow

NAME = "<img src=x onerror=alert(1)>"
PAGES = ["one change", slow("all changes")]
with_all_changes = pytest.mark.parametrize("companion", PAGES[1:], indirect=True)


def leave_out_changes(patch):
    """Trying them all takes most of the time that a page needs."""
    patch.setattr("proofcheck.commands.report.built_in_changes", lambda: ["flip-heavy"])
    patch.setattr("proofcheck.commands.report.check_claims", with_questions_alone)


def with_questions_alone():
    report = check_claims()
    exercises = tuple(exercise for exercise in report.theory.exercises if exercise.command == "ask")
    report.examiner.theory = replace(report.theory, exercises=exercises)
    return report


@pytest.fixture(scope="module", params=PAGES)
def companion(request, tmp_path_factory):
    """With as many caterpillars of one's own as it takes, and names that must stay text."""
    folder = tmp_path_factory.mktemp("page")
    (folder / "mine.csv").write_text(f'{NAME},b\nb,c\nb,"{{{{7*7}}}}"')
    paths = ["1," + "0," * (MOST_EDGES // MOST_CASES - 3) + "1"] * (MOST_CASES - 1)
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "one change":
            leave_out_changes(patch)
        assert main(["report", "--output", str(folder / "page.html"), str(folder / "mine.csv"), *paths]) == 0
    return folder / "page.html"


@pytest.fixture(scope="module")
def browser():
    require(shutil.which("chromium"), "chromium is not installed")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


@pytest.fixture
def visit(browser, companion):
    trouble = []

    def visit(**options):
        page = browser.new_page(**options)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url == companion.as_uri() or trouble.append(request.url))
        page.goto(companion.as_uri())
        return page

    yield visit
    assert trouble == []


def test_it_is_one_small_file_whose_links_all_lead_somewhere(companion):
    html = companion.read_text(encoding="utf-8")
    assert companion.stat().st_size < 2_000_000
    ids = re.findall(r' id="([^"]*)"', html)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]*)"', html)) <= set(ids)
    assert NAME not in html and "{{7*7}}" in html and "We expected" not in html
    formulas = re.findall("<math.*?</math>", html)
    assert formulas and all(len(ElementTree.fromstring(maths)) for maths in formulas)


def test_the_graph_has_only_edges_that_proofs_used(companion, report):
    def under(id):
        return {claim.id for claim in report.theory.closure([id])}

    edges = re.findall(r'data-from="([^"]*)" data-to="([^"]*)"', companion.read_text(encoding="utf-8"))
    assert ("light-range", "claim-3") in edges
    assert all(used in under(id) for id, used in edges)


def test_stepping_shows_what_each_step_adds(visit):
    page = visit()
    labels, arrows = page.locator(".staged .label:visible"), page.locator(".staged polygon:visible")
    seen = []
    for step in range(7):
        seen.append((labels.count(), arrows.count()))
        page.click("#next") if step % 2 else page.keyboard.press("ArrowRight")
    assert seen == [(0, 0), (8, 0), (8, 0), (8, 8), (8, 16), (9, 16), (16, 16)]
    assert "47" in page.locator(".staged .sum:visible").all_text_contents()
    page.locator(".chooser").first.select_option(label="mine.csv")
    assert labels.count() == 3
    assert NAME in page.locator(".staged .vertex:visible").all_text_contents()


@with_all_changes
def test_a_weight_lights_its_vertex_and_a_node_leads_to_its_card(visit):
    page = visit()
    page.locator(".weight:visible", has_text="47").hover()
    assert page.locator(".drawing .vertex.lit").all_text_contents() == ["u1"]
    page.locator('.graph [data-id="claim-3"]:visible').click()
    assert page.locator(".card:target").get_attribute("id") == "claim-3"
    page.locator("#claim-3 a", has_text="light-count").first.click()
    assert page.locator("#light-count").is_visible()


@with_all_changes
def test_the_playground_agrees_with_label_on_every_small_caterpillar_under_each_change(visit):
    page = visit()
    shapes = [counts for m in range(2, 9) for batch in readings(m) for counts in batch.tolist()]
    script = """([shapes, change]) => shapes.map((counts) =>
        construct(JSON.parse(definitions.textContent), counts, change)
        .vertices.map((v) => [v.name, v.kind, v.sum, v.label]))"""
    for change in [None, *built_in_changes()]:
        steps = steps_under(change)
        for counts, found in zip(shapes, page.evaluate(script, [shapes, change or ""]), strict=True):
            made = label(counts, steps=steps)
            assert found == list(map(list, zip(made.names, made.kinds, made.totals, [0, *made.labels], strict=True)))


@with_all_changes
@pytest.mark.parametrize("counts", ["4,0,0,2,0,1,3", "1,4,0,1,0,3"])
def test_in_the_playground_arrows_reach_their_heads_and_labels_sit_midway(visit, counts):
    page = visit()
    page.fill("#play-counts", counts)
    script = """(all) => all.map((one) => {
        const box = one.getBoundingClientRect(), tip = one.getScreenCTM();
        return one.matches("polygon") ? [tip.e, tip.f] : [box.x + box.width / 2, box.y + box.height / 2];
    })"""
    path, leaves, tips, labels = (
        page.locator(f"#play-picture {part}").evaluate_all(script)
        for part in ("rect[width='34']", "rect[width='18']", "polygon", ".label")
    )
    made = label(counts)
    place = dict(zip(made.names, path + leaves, strict=True))
    heads = [min(place, key=lambda name: math.dist(place[name], tip)) for tip in tips]
    assert sorted(heads) == sorted(head for _, head, _ in made.arcs)
    assert all(math.dist(place[head], tip) < 18 for head, tip in zip(heads, tips, strict=True))
    shown = dict(zip(map(int, page.locator("#play-picture .label").all_text_contents()), labels, strict=True))
    for tail, head, number in made.arcs:
        if {tail, head} <= set(made.path):
            assert shown[number][0] == pytest.approx((place[tail][0] + place[head][0]) / 2, abs=1)


@with_all_changes
def test_a_student_plays_by_keyboard(visit):
    page = visit()
    sums, verdict = page.locator("#play-picture .sum"), page.locator("#play-verdict")
    page.fill("#play-counts", "2, 0 3")
    assert sums.count() == 8
    for button in ("#play-more-1", "#play-longer"):
        page.focus(button)
        page.keyboard.press("Enter")
    assert (page.input_value("#play-counts"), sums.count()) == ("2,1,3,1", 11)
    page.fill("#play-counts", "<b>")
    assert "whole numbers" in page.text_content("#play-problem") and sums.count() == 11
    page.fill("#play-counts", "9,9,9")
    before = sums.all_text_contents()
    page.click("#play-again")
    assert sums.all_text_contents() != before and "✓" in verdict.text_content()
    for change in [id for id in built_in_changes() if id != "light-in-path-order"]:
        page.select_option("#play-change", change)
        if "✓" in verdict.text_content():
            page.click("#play-break")
        assert "collide" in verdict.text_content() and page.locator("#play-picture .sum.marked").count() >= 2


@with_all_changes
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_fits_a_phone(visit, scheme):
    page = visit(viewport={"width": 360, "height": 700}, color_scheme=scheme)
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert (
        max(page.locator("#claim-3 .formula").evaluate_all("all => all.map(f => f.scrollWidth - f.clientWidth)")) <= 1
    )


@with_all_changes
def test_it_is_whole_without_javascript_and_in_print(visit):
    printed = visit()
    printed.emulate_media(media="print")
    for page in (visit(java_script_enabled=False), printed):
        assert page.locator(".steps li:visible").count() == 7
        assert page.locator(".staged .label:visible").count() == 16
        assert page.locator("button:visible").count() == 0


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize("page", PAGES)
def test_a_failed_claim_shows_as_failed_and_so_does_all_above_it(edited, tmp_path, monkeypatch, page):
    if page == "one change":
        leave_out_changes(monkeypatch)
    ran = edited("claims/claim_3.py", '"n_l <= k1 - 1"', '"n_l <= k1 - 2"', "report", "--output", "-")
    html = ran.out
    assert not (tmp_path / "-").exists()
    failed = set(re.findall(r'class="card \w+ failed" id="([^"]*)"', html))
    assert ran.status == 1
    assert {"claim-3", "light-range", "theorem-1"} <= failed and "claim-2" not in failed
    assert "✗ theorem-1" in html and "Theorem 1 stands" not in html


def test_bad_input_is_refused_before_any_work(run, tmp_path):
    run("report", "--output", tmp_path / "a.html", "2,x").refused("not a whole number")
    run("report", "--output", tmp_path / "a.html", "900").refused("400 edges")
    run("report", "--output", tmp_path / "absent" / "a.html").refused("Cannot write")
    assert list(tmp_path.iterdir()) == []
