import json
import subprocess
import sys

import networkx as nx
import pytest

from proofcheck import verify

COMMAND = [sys.executable, "-m", "proofcheck"]
NAMES = ["from", "to", "a, b", 'say "x"', "=1+1", "'=2", "-3", "#4", "<b>&amp;", "back\\", "two\nlines", "é中", "node"]


@pytest.fixture
def awkward(tmp_path):
    path = tmp_path / "awkward.json"
    path.write_text(json.dumps(list(nx.utils.pairwise(NAMES))))
    return path


@pytest.mark.parametrize("format", ["json", "csv", "graphml", "dot"])
def test_what_we_write_reads_back(run, awkward, tmp_path, format):
    path = tmp_path / f"out.{format}"
    assert run("label", awkward, "--seed", 3, "--output", path).status == 0
    assert run("verify", path).status == 0
    assert run("label", path, "--seed", 3, "--json").json == run("label", awkward, "--seed", 3, "--json").json
    assert format != "csv" or '"\'=1+1"' in path.read_text(encoding="utf-8")


def test_networkx_reads_our_graphml(run):
    assert verify(nx.parse_graphml(run("label", "4,0,0,2,0,1,3", "--format", "graphml").out)).antimagic


def test_a_labeling_saved_with_schema_1_opens(run, tmp_path):
    saved = (
        '{"schema": 1, "caterpillar": [2], "path": ["u0", "u1", "u2"], "arcs": [{"from": "u0", "to": "u1", "label": 1},'
    )
    saved += ' {"from": "u2", "to": "u1", "label": 2}], "sums": {"u0": -1, "u1": 3, "u2": -2}}'
    (tmp_path / "old.json").write_text(saved)
    assert run("verify", tmp_path / "old.json", "--json").json["antimagic"]
    assert run("label", "2", "--json").json.items() >= json.loads(saved).items()


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("a b 1\nb c 2\na c 4\nd e 3", 0, "Antimagic"),
        ("label;target;source\n2,0;b;a\n1;b;c", 0, "Antimagic"),
        ("a,b,1\nb,c,99999999999999999999999", 1, "outside 1..2"),
        ("digraph { a -> b [label=1]; b -> c [label=2, dir=back]; x; y }", 1, "x and y both have sum 0"),
        ("0 1 {'label': 1}\n2 1 {'c': 5, 'weight': 2}", 0, "Antimagic"),
        ("Source,Target,Type,Label,Weight\na,b,Directed,,1\nc,b,Directed,,2", 0, "Antimagic"),
        ("Source,Target,Type,Label\na,b,Undirected,1\nc,b,Undirected,2", 2, "undirected"),
        ("digraph { a -> b [label=1, dir=none]; c -> b [label=2] }", 2, "undirected"),
        ("a,b,?\nc,d,1\nc,e,2", 2, "whole number"),
        ("a,b,1.000e+00\nc,b,2E+00", 0, "Antimagic"),
        ("a,b\nb,c", 2, "has no label"),
        ("a,b,1\nb,c,1.5", 2, "whole number"),
        ("graph { a -- b [label=1] }", 2, "undirected"),
        ("2,0,3", 2, "no labels"),
    ],
)
def test_verify_takes_any_digraph(run, tmp_path, text, status, words):
    (tmp_path / "arcs").write_text(text)
    ran = run("verify", tmp_path / "arcs")
    assert (ran.status, words in ran.out + ran.err) == (status, True), ran


def test_many_graphs_give_one_result_each(run, tmp_path):
    path = tmp_path / "trees.s6"
    path.write_bytes(b"".join(nx.to_sparse6_bytes(tree) for tree in nx.nonisomorphic_trees(9)))
    ran = run("label", path, "--json")
    assert (ran.status, ran.err) == (0, "47 graphs: 36 labeled, 11 not caterpillars.\n")
    assert sum("error" in json.loads(line) for line in ran.out.splitlines()) == 11
    (tmp_path / "trees.jsonl").write_text(ran.out)
    assert run("verify", tmp_path / "trees.jsonl").out.count("Antimagic") == 36
    run("label", path, "--format", "svg").refused("several graphs")
    path.write_bytes(b"Ch\nC!\nCh\n")
    ran = run("label", path, "--json")
    assert (ran.status, len(ran.out.splitlines())) == (2, 3)


def test_graphs_are_answered_as_they_come_and_a_closed_pipe_is_no_error():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "label", "-", "--json"], bufsize=0, **pipes) as process:
        process.stdin.write(b":GaYmZn\n")
        assert json.loads(process.stdout.readline())["caterpillar"] == [2, 0, 3]
        process.stdout.close()
        process.stdin.write(b":GaYmZn\n")
        assert process.wait(30) == 0
        assert b"Traceback" not in process.stderr.read()


def test_a_failure_leaves_the_old_file(run, tmp_path, awkward):
    path = tmp_path / "out.svg"
    path.write_text("old")
    run("label", "5000", "--output", path).refused("up to 2,000 edges")
    run("label", awkward, "--output", awkward).refused("would be lost")
    run("label", "2", "--output", tmp_path / "out.png").refused(".svg")
    run("label", "2", "--output", tmp_path / "absent" / "out.svg").refused("Cannot write")
    run("label", tmp_path / "absent.csv").refused("No such file")
    assert (path.read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)
