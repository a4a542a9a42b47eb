"""Scripts written against the released command line."""

import json

import pytest

from tests.released.observed import COMMANDS, SAVED, key_paths

KEYS = json.loads((SAVED / "keys.json").read_text())
IDS = json.loads((SAVED / "ids.json").read_text())
FLAGS = {
    "check": "--json -v --verbose --audit --smtlib",
    "explain": "--json -v --verbose",
    "ask": "--json",
    "whatif": "--json --max-edges -v --verbose",
    "label": "--json --seed --steps --format -o --output --from --encoding",
    "verify": "--json --from --encoding",
    "sweep": "--json --max-edges --seed --jobs --scheduler",
    "report": "-o --output --from --encoding",
}
PATH_OF_TWO_EDGES = {
    "counts": "2",
    "edges": "a b\nb c",
    "csv": "a,b\nb,c",
    "adjacency": "a: b c",
    "graph6": "Bg",
    "sparse6": ":Bd",
    "graphml": '<graphml><graph><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>',
    "gml": "graph [ node [id 1] node [id 2] node [id 3] edge [source 1 target 2] edge [source 2 target 3] ]",
    "json": "[[1, 2], [2, 3]]",
    "dot": "graph { a -- b -- c }",
}


@pytest.mark.parametrize("name", COMMANDS)
def test_exit_status_and_json_keys(run, name):
    ran = run(*COMMANDS[name], "--json")
    assert (ran.status, ran.json["schema"]) == (KEYS[name]["status"], 1)
    assert set(KEYS[name]["keys"]) <= key_paths(ran.json)


@pytest.mark.parametrize("command", FLAGS)
def test_flags(run, capsys, command):
    with pytest.raises(SystemExit):
        run(command, "--help")
    assert set(FLAGS[command].split()) <= set(capsys.readouterr().out.replace(",", " ").split())


@pytest.mark.parametrize("format", PATH_OF_TWO_EDGES)
def test_formats_read(run, tmp_path, format):
    (tmp_path / "graph").write_text(PATH_OF_TWO_EDGES[format] + "\n")
    assert run("label", tmp_path / "graph", "--from", format, "--json").json["caterpillar"] == [2]


@pytest.mark.parametrize("format", ["text", "json", "csv", "graphml", "dot", "svg", "tikz"])
def test_formats_written(run, tmp_path, format):
    assert run("label", "2,1", "--format", format, "-o", tmp_path / "out").status == 0
    assert (tmp_path / "out").read_text(encoding="utf-8") == run("label", "2,1", "--format", format).out


def test_obligations_are_written(run, tmp_path):
    assert run("check", "claim-1", "--smtlib", tmp_path).status == 0
    assert "(check-sat)" in (tmp_path / "claim-1.smt2").read_text()


def test_exit_statuses(run):
    assert [run("ask", text).status for text in ("m > 1", "m < 1", "m <", "m < 10^12")] == [0, 1, 2, 3]


def test_claim_ids_keep_their_verdicts(report):
    assert {id: report.results[id].verdict for id in IDS["claims"]} == IDS["claims"]
    assert set(IDS["errata"]) <= {slip.erratum.id for slip in report.errata}


def test_the_changes_keep_their_names_and_steps(run):
    listed = {change["id"]: change["step"] for change in run("whatif", "--json").json["changes"]}
    assert IDS["changes"].items() <= listed.items()
