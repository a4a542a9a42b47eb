import codecs

import pytest

from proofcheck import check

SOURCE = """
twice = define("twice(n) = if n = 0 then 0 else twice(n - 1) + 2", on="0 <= n")
lemma("closed-form", "é", "forall n: 0 <= n => twice(n) = 2*n", by=[twice], induction="n")
lemma("searched", "", "twice(k1) = k")
chain("small", "", "w(i)", link("<= k1 - 1", by=["light-range"]), "< k2 + 1", given="light(i)")
example("star", "", "w(1) = 10", on="4")
"""


def test_lemmas_chains_and_induction_build_on_the_paper(claims_file):
    report = check(claims_file(SOURCE))
    assert report.ok
    assert [report.verdicts[id] for id in ("closed-form", "searched", "small", "star")] == ["proved"] * 3 + ["computed"]
    assert "closed-form" in report.results["searched"].uses
    assert report.results["small"].claim.text == "light(i) => w(i) < k2 + 1"
    assert "closed-form" not in check("claim-1").theory.claims


@pytest.mark.parametrize(("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (b"", "utf-16"), (b"", "cp1252")])
def test_a_file_as_windows_saves_it(tmp_path, mark, encoding):
    source = 'from proofcheck import lemma\r\nlemma("mine", "é", "k1 + k2 = m")\r\n'
    (tmp_path / "mine.py").write_bytes(mark + source.encode(encoding))
    result = check(tmp_path / "mine.py").results["mine"]
    assert (result.verdict, result.claim.about) == ("proved", "é")


def test_a_false_lemma_is_refuted_and_does_not_spoil_the_next(claims_file):
    source = 'lemma("far", "", "m < 700", by=[])\nlemma("near", "", "m = r")\nlemma("fine", "", "r <= m")'
    verdicts = check(claims_file(source)).verdicts
    assert [verdicts[id] for id in ("far", "near", "fine")] == ["refuted", "refuted", "proved"]


@pytest.mark.parametrize(
    ("source", "line", "words"),
    [
        ('lemma(\n"a",\n"",\n"m + > 1",\n)', 5, "column 5"),
        ('\nlemma("a", "", "m > 1",\nby=["claim-22"])', 4, "Did you mean claim-2?"),
        ('lemma("claim-1", "", "m > 1")', 2, "already a claim"),
        ('define("k1 = 3")', 2, "already defined"),
        ('define("f(n) = f(n) + 1")', 2, "defined by itself"),
        ('define("h(n) = n/2")\nlemma("z", "", "m > 1000 => 2*h(m) != 1001")', 2, "may give a fraction"),
        ('define("g = if m > 100 then phi(k) else 0")\nlemma("z", "", "g - g = 0")', 2, "phi(k) has no value"),
        ('example("z", "", "m > 1", on="12")', 2, "too many choices"),
        ('lemma("a", "", "m > 1", induction="m")', 2, "Induction needs"),
        ('lemma("a", "", "phi(i) > 1")', 2, "i < k"),
        ('lemma("a", "", "m > 1", by=["two-halves at z = 1"])', 2, "no variable z"),
        ('lemma("a", "", "m > 1", by=["two-halves at n = 1/2", "example-size"])', 2, "cannot cite"),
        ('chain("a", "", "m", "< m + 1", "> r")', 2, "same way"),
        ('lemma("a", "", 1 < 2)', 2, "must be a string"),
        ('lemma("a")', 2, "TypeError"),
        ("\nlemma(", 3, "not valid Python"),
        ("raise SystemExit(0)", 2, "SystemExit"),
    ],
)
def test_a_mistake_is_reported_at_its_line(run, claims_file, source, line, words):
    run("check", claims_file(source)).refused(f"my_claims.py:{line}: ", words)


def test_a_file_without_claims_is_no_pass(run, claims_file, tmp_path):
    run("check", claims_file("")).refused("no claim")
    run("check", tmp_path / "absent.py").refused("No such file")


@pytest.mark.usefixtures("nearby")
def test_a_definition_that_may_have_no_value_carries_no_proof(claims_file):
    source = 'define("g = if m > 10^9 then phi(k) else 0")\nlemma("z", "", "g - g = 0")\n'
    report = check(claims_file(source + 'define("h(i) = w(i + 1)", on="i < k")\nlemma("y", "", "i < k => h(i) >= 0")'))
    assert (report.verdicts["z"], report.verdicts["y"], report.ok) == ("undecided", "proved", False)


@pytest.mark.parametrize("statement", ["phi(1, 0) < phi(1, 1)", "last(1) = 2"])
def test_an_example_is_tried_with_its_leaves_in_every_order(claims_file, statement):
    assert check(claims_file(f'example("z", "", "{statement}", on="5")')).verdicts["z"] == "refuted"


@pytest.mark.usefixtures("nearby")
def test_definitions_that_unfold_without_end_are_undecided(claims_file):
    lines = ['define("f0(n) = n")', *(f'define("f{a + 1}(n) = f{a}(n - 1) + f{a}(n - 2)")' for a in range(14))]
    assert check(claims_file("\n".join([*lines, 'tested("z", "", "f14(m) != 7")']))).verdicts["z"] == "undecided"
