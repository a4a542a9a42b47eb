import subprocess
import sys

import cvc5
import pytest
import z3

from proofcheck.views.as_json import report_json
from proofcheck.views.check_text import report_lines


def test_check_fits_about_one_screen_and_ends_with_the_conclusion(report):
    lines = list(report_lines(report))
    assert len(lines) <= 55
    assert lines[0].split() == ["claim", "statement", "verdict", "provers", "instances"]
    assert "Theorem 1 stands" in " ".join(lines[-2:])
    detail = "\n".join(report_lines(report, verbose=True))
    assert all(words in detail for words in ("Claim 2, even case", "the paper gives no proof", "not checked"))


def test_check_points_to_the_families(report):
    assert any("'proofcheck check families'" in line for line in report_lines(report))


def test_check_json_is_closed_under_uses(report):
    data = report_json(report)
    verdicts = {claim["id"]: claim["verdict"] for claim in data["claims"]}
    assert data["ok"]
    assert {verdicts[id] for claim in data["claims"] for id in claim["uses"]} == {"proved"}
    assert all(slip["witnesses"] and slip["where"] and slip["repair"] for slip in data["errata"])


def test_check_one_claim_and_what_it_uses(run):
    ran = run("check", "claim-2", "--json")
    ids = {claim["id"] for claim in ran.json["claims"]}
    assert (ran.status, ran.json["schema"]) == (0, 1)
    assert {"claim-1", "claim-2"} <= ids
    assert "claim-3" not in ids


def cvc5_reads(path):
    solver = cvc5.Solver(manager := cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver, symbols := cvc5.SymbolManager(manager))
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, symbols)
    return output


def test_exported_obligations_are_standard_and_unsat(run, tmp_path):
    assert run("check", "theorem-1", "--smtlib", tmp_path / "new").status == 0
    files = list((tmp_path / "new").iterdir())
    assert {"theorem-1.smt2", "light-count-step.smt2"} <= {path.name for path in files}
    context = z3.Context()
    for path in files:
        text = path.read_text()
        assert text.startswith("; Proves ")
        assert z3.Z3_eval_smtlib2_string(context.ref(), "(reset)" + text) == cvc5_reads(path) == "unsat\n"


@pytest.mark.parametrize(("statement", "status"), [("k1 + k2 = m", 0), ("-k1<0", 0), ("m = r", 1), ("m < 10^12", 3)])
def test_ask_exit_status(run, statement, status):
    assert run("ask", statement).status == status


def test_ask_echoes_and_abbreviates(run):
    out = run("ask", "m<3000").out
    assert out.startswith("Read as: m < 3000\nrefuted\n")
    assert len(out) < 1000
    assert run("ask", "light(i) => w(i) > 0", "--json").json["counterexample"]["bindings"] == {"i": 5}


@pytest.mark.slow
def test_whatif_on_a_harmless_change(run):
    ran = run("whatif", "light-in-path-order", "--max-edges", 10)
    assert ran.status == 0
    assert "Antimagic: proved" in ran.out and "Weights first collide at 10 edges" in ran.out


@pytest.mark.usefixtures("nearby")
def test_whatif(run):
    assert len(run("whatif", "--json").json["changes"]) == 9
    data = run("whatif", "light-at-m", "--max-edges", 4, "--json").json
    assert (data["searched_edges"], data["sums_collide"]["caterpillar"]) == (4, [1, 1])


@pytest.mark.parametrize("counts", ["4,0,0,2,0,1,3", " 4, 0, 0, 2, 0, 1, 3,", "[4 0 0 2 0 1 3]", "4;0;0;2;0;1;3"])
def test_label(run, counts):
    assert run("label", counts, "--json").json["caterpillar"] == [4, 0, 0, 2, 0, 1, 3]


def test_label_shows_classes_and_steps(run):
    out = run("label", "4,0,0,2,0,1,3", "--steps").out
    assert ["u6", "light", "-1"] in [line.split() for line in out.splitlines()]
    assert all(f"Step {n}." in out for n in range(1, 8))
    assert "L2 is empty" in run("label", "2", "--steps").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["label", "1"], ["smallest is 2"]),
        (["label", "0,2,1"], ["write 3,1", "write 1,2,2"]),
        (["label", "2,-1,3"], ["Entry 2 is negative"]),
        (["label", "-1,3"], ["Entry 1 is negative"]),
        (["label", "2,x"], ["Entry 2", "'x'"]),
        (["label", "2,,3"], ["Entry 2", "empty"]),
        (["label", "99999999999999"], ["limit"]),
        (["label", "9" * 5000], ["limit"]),
        (["label", "2,\x1b[2J"], ["\\x1b"]),
        (["label", "2", "--seed", "-1"], ["--seed"]),
        (["check", "claim2"], ["Did you mean claim-2?"]),
        (["check", "zzzzzzzz"], ["theorem-1"]),
        (["chek"], ["Did you mean check?"]),
        (["ask", "m", ">", "0"], ["quotes"]),
        ([], ["Give a command"]),
    ],
)
def test_bad_input(run, arguments, words):
    run(*arguments).refused(*words)


def test_help_imports_nothing_heavy():
    code = "import sys, proofcheck.cli; assert not {'numpy', 'z3', 'sympy', 'networkx'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
