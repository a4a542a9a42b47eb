"""Changes in the notation: what is proved under them, and what `--change` does."""

import pytest

from proofcheck import BadInput, Caterpillar, ask, check, find, label, verify, whatif
from proofcheck.theory.claims import Lemma
from tests.conftest import slow

ODD = "else m - (i - 1)/2"
INWARD = "if light(i) then os_P(i) < 0 else os_P(i) > 0"


@pytest.fixture
def changed(claims_file):
    return lambda arguments, more="": claims_file(f'change("mine", "A change.", {arguments})\n{more}')


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize(
    "arguments",
    [
        '"forward(i) <=> if i = 0 then false else if light(i) then forward(i - 1) else not forward(i - 1)"',
        slow('"light(i) <=> i >= k1 + 2 and d(i) = 1", light_order="1 - i % 2", heavy_order="2*w\'(i)"'),
        '"k1 = k/2", "forward(i) <=> odd(i + lights_before(i + 1))", light_order="(k + 1)*w_P(i) + i"',
    ],
)
def test_a_harmless_change_is_proved_without_hints(changed, arguments):
    assert check(change=changed(arguments)).verdicts["theorem-1"] == "proved"


@pytest.mark.usefixtures("nearby")
def test_a_key_of_step_7_need_not_speak_of_partial_weights():
    assert check("run-exists", change="heavy-in-path-order").verdicts["run-exists"] == "proved"


@pytest.mark.usefixtures("nearby")
def test_only_what_the_target_needs_is_proved_again():
    report = check("claim-1", change="no-light")
    proved = {lemma.id for lemma in report.theory.every(Lemma) if report.examiner.prover.proved(lemma.id)}
    assert report.ok and "claim-1" in proved <= set(report.results)


@pytest.mark.slow
def test_distinct_sums_are_not_enough(changed):
    found = whatif(changed('"phi(i) = if i % 2 = 0 then k1 - i/2 else 3*m - (i - 1)/2"'), max_edges=4, brief=True)
    assert found.antimagic == "refuted"
    assert not verify(found.broken["labels-bijective"].labeling)


@pytest.mark.slow
def test_a_change_that_fails_only_far_out_is_refuted_there(changed):
    path = changed(f'"phi(i) = if m = 1234 and i = 3 then m else if i % 2 = 0 then k1 - i/2 {ODD}"')
    result = check("labels-bijective", change=path).results["labels-bijective"]
    assert len(result.witness.labeling.arcs) == 1234
    assert not verify(result.witness.labeling)


@pytest.mark.slow
@pytest.mark.usefixtures("nearby")
def test_what_no_search_reaches_is_undecided_with_its_open_lemma(changed, run):
    path = changed(f'"inward(i, a) <=> if m > 10^12 then true else {INWARD}"')
    ran = run("check", "light-weight", "--change", path)
    assert ran.status == 3
    assert "UNDECIDED light-weight" in ran.out and "Open goal" in ran.out


@pytest.mark.usefixtures("nearby")
def test_a_definition_that_may_have_no_value_proves_nothing(changed):
    path = changed(f'"phi(i) = (if m > 10^12 then 0*d(k + 1) else 0) + (if even(i) then k1 - i/2 {ODD})"')
    assert check("figure-1-start", change=path).verdicts["figure-1-start"] == "undecided"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ('"k1 = ceil((m - r + 1)/2) + 1"', "too few labels"),
        ('"light(v) <=> on_path(v) and os_P(v) > 0 and d(v) = 1"', "light -> os_P -> forward -> light"),
        ('"light(v) <=> light(v)"', "defined by itself"),
        ('"light(v) <=> on_path(v) and s_P(v) < m"', "u_0 is light"),
        ('"inward(i, a) <=> forward(i)"', "forward(i) has no value"),
        ('"phi(i) = i/2"', "fraction"),
        ('"phi(i) = rank(i)"', "yet to settle"),
        ('light_order="w\'(i)"', "yet to settle"),
        ('heavy_order="phi(i)"', "has no value"),
        ('heavy_order="j"', "i alone"),
        ('"k1 = k1 + 1"', "Write the paper's formula out"),
        ('"k = 3"', "A change defines"),
        ('"k1 = 1", "k1 = 2"', "second time"),
    ],
)
def test_a_change_that_cannot_be_run_is_refused_at_its_line(changed, run, arguments, words):
    path = changed(arguments)
    run("whatif", path).refused(f"{path}:2: ", words)


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize(
    ("arguments", "demand"),
    [
        ('"light(v) <=> if on_path(v) then deg(v) >= 2 and s_P(v) < m and d(v) = 1 else m > 10^12"', "light-edge"),
        slow('light_order="if m > 10^12 and n_l = 1 then phi(k + 5) else w_P(i)"', "key-6"),
    ],
)
def test_no_run_is_proved_to_exist_where_the_steps_could_not_be_carried_out(changed, arguments, demand):
    report = check(f"run-exists.{demand}", change=changed(arguments))
    assert report.verdicts[f"run-exists.{demand}"] == "undecided"
    assert f"run-exists.{demand}" in [cited.id for cited in report.theory.claims["run-exists"].by]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ('"phi(i) = 1"', "place of the description"),
        ('"phi(i) = 1", "k1 = k/2"', "place of the description"),
        ('"light(v) <=> false.", light_order="i"', "place of the description"),
        ('"k1 = 1", "k1 = k/2"', "place of the description"),
        ('"Nothing at all."', "replaces nothing"),
        ('"-w_P(i)"', "replaces nothing"),
        ('"As it was.", light_order="w_P(i)"', "replaces nothing"),
    ],
)
def test_a_change_without_a_description_or_without_content_is_refused(run, claims_file, arguments, words):
    run("check", "--change", claims_file(f'change("mine", {arguments})')).refused("my_claims.py:2: ", words)


@pytest.mark.parametrize("about", ["k1 = k/2", "k1 = k/2 says the same", "k2 = m is too much", "phi", ""])
def test_a_description_may_quote_formulas(claims_file, about):
    assert verify(label("3", change=claims_file(f'change("mine", "{about}", "k1 = k/2")')))


def test_other_refusals(claims_file):
    with pytest.raises(BadInput, match="no change in this file"):
        label("3", change=claims_file(""))
    with pytest.raises(BadInput, match="already changed"):
        check(claims_file('change("two", "", light_order="i")'), change="no-light")


def test_label_and_sweep_work_under_a_change(run):
    assert "light" not in label(Caterpillar([1, 0, 0, 1]), change="no-light").classes.values()
    assert run("label", "1,0,0,0,0,1", "--change", "no-light").status == 1
    assert run("sweep", "--max-edges", "8", "--change", "no-light", "--jobs", "2").status == 1
    assert run("sweep", "--max-edges", "10", "--change", "light-in-path-order", "--jobs", "2").status == 0


@pytest.mark.slow
def test_a_question_is_proved_from_what_stands_under_the_change():
    assert ask("light(i) and light(j) and i < j => rank(i) < rank(j)", change="light-in-path-order")


def test_questions_are_about_the_changed_construction():
    assert find("u != v and w(u) = w(v)", change="no-light").example.labeling.caterpillar.m == 5


@pytest.mark.usefixtures("nearby")
def test_a_counterexample_can_be_pasted_as_a_test(run, claims_file):
    out = run("check", "loaded-distinct", "--change", "heavy-reversed", "--verbose").out
    path = claims_file(next(line for line in out.splitlines() if line.startswith("example(")))
    assert run("check", path, "loaded-distinct-regression", "--change", "heavy-reversed").status == 1
    assert run("check", path).status == 0


def test_a_line_for_a_question_spells_out_the_choices_that_it_needs(run, claims_file):
    out = run("ask", "forall a: 0 <= a < d(i) and a + 1 < d(i) => phi(i, a) < phi(i, a + 1)", "--verbose").out
    line = next(line for line in out.splitlines() if line.startswith("example("))
    assert "random_labels" in line
    assert run("check", claims_file(line)).status == 1


def test_in_latex_a_sort_key_does_not_excuse_the_labels_of_its_step(shared, tmp_path):
    text = (shared / "paper" / "lozano.tex").read_text().replace("unlabeled heavy edge such that", "edge, not so that")
    (tmp_path / "a.tex").write_text(text)
    (tmp_path / "b.tex").write_text(text.replace("smallest unused", "largest unused"))
    report = check(tmp_path / "a.tex", tmp_path / "b.tex", change="heavy-in-path-order")
    assert [(notice.file[-5:], notice.message[:6]) for notice in report.notices] == [("b.tex", "Step 7")]


@pytest.mark.slow
def test_in_latex_a_change_excuses_only_the_steps_that_it_replaces(shared, tmp_path):
    text = (shared / "paper" / "lozano.tex").read_text()
    (tmp_path / "a.tex").write_text(
        text.replace("< 0$, and", "> 0$, and", 1).replace("smallest unused", "largest unused")
    )
    report = check(tmp_path / "a.tex", change="flip-light")
    assert [notice.message.partition(" is ")[0] for notice in report.notices] == ["Step 7"]
