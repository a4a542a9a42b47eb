"""Scripts written against the command line of 567555a, and the files that it saved."""

import json
import shutil

import pytest

from tests.released.second.observed import CHANGE, COMMANDS, SAVED, keys_of

KEYS = json.loads((SAVED / "keys.json").read_text())
IDS = json.loads((SAVED / "ids.json").read_text())
FLAGS = {
    "check": "--change --coq",
    "ask": "--change -v --verbose",
    "find": "--json --change",
    "label": "--change --search",
    "sweep": "--change",
}


@pytest.mark.parametrize("name", COMMANDS)
def test_exit_status_and_json_keys(run, name):
    ran = run(*COMMANDS[name], "--json")
    assert (ran.status, ran.json["schema"]) == (KEYS[name]["status"], 1)
    assert set(KEYS[name]["keys"]) <= keys_of(ran.json)


@pytest.mark.parametrize("command", FLAGS)
def test_flags(run, capsys, command):
    with pytest.raises(SystemExit):
        run(command, "--help")
    assert set(FLAGS[command].split()) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_claim_ids_keep_their_verdicts(report):
    assert {id: report.results[id].verdict for id in IDS["claims"]} == IDS["claims"]
    assert set(IDS["errata"]) <= {slip.erratum.id for slip in report.errata}


def test_the_changes_keep_their_names_and_steps(run):
    listed = {change["id"]: change["step"] for change in run("whatif", "--json").json["changes"]}
    assert IDS["changes"].items() <= listed.items()


def test_a_change_file_gives_the_same_labeling(run):
    saved = json.loads((SAVED / "changed.json").read_text())
    made = run("label", ",".join(map(str, saved["caterpillar"])), "--change", CHANGE, "--json").json
    assert {key: made[key] for key in saved} == saved


@pytest.mark.parametrize("ending", ["json", "csv", "graphml", "dot"])
def test_a_searched_labeling_opens_as_the_same_graph(run, ending):
    assert run("verify", SAVED / f"searched.{ending}", "--json").json["antimagic"]
    again = run("label", SAVED / f"searched.{ending}", "--search", "--json").json
    assert again["method"] == "search"
    assert {"".join(sorted(arc["from"] + arc["to"])) for arc in again["arcs"]} == {"ab", "bc", "ac", "cd"}


def test_a_coq_folder_is_written_again(run, tmp_path, monkeypatch):
    folder = shutil.copytree(SAVED / "coq", tmp_path / "proof")
    (folder / "Mine.v").write_text("(* mine *)")
    monkeypatch.setenv("PATH", "")  # no Coq is run
    ran = run("check", "claim-1", "--coq", folder, "--json")
    assert ran.status == 3
    assert {"ok", "folder", "theorems", "assumptions", "replayed", "not_replayed", "rejected"} <= set(ran.json["coq"])
    assert "claim-1" in ran.json["coq"]["replayed"]
    assert (folder / "Claims.v").read_bytes() != (SAVED / "coq" / "Claims.v").read_bytes()
    assert (folder / "Mine.v").read_text() == "(* mine *)"
