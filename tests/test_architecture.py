import ast
from collections import Counter

import pytest

import proofcheck
from tests.conftest import ROOT

# Each imports only from those before it.
ROOMS = [
    "graphs",
    "kernel",
    "formats",
    "notation",
    "theory",
    "prover",
    "evaluator",
    "crosscheck",
    "coq",
    "judge",
    "latex",
    "families",
    "commands",
    "views",
    "cli",
]
SERVE_ALL = {"display", "errors", "parallel", "stopping", "textfiles"}
ENGINE = ["kernel", "notation", "prover", "evaluator", "coq"]  # without coq/lozano
PACKAGE = ROOT / "proofcheck"


def nodes(paths):
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def imported(paths):
    """What the files import of ours, as lists such as ['kernel', 'terms', 'Term']."""
    names = []
    for node in nodes(paths):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    return [name.split(".")[1:] or ["the whole package"] for name in names if name.split(".")[0] == "proofcheck"]


def rooms_imported(paths):
    return {name[0] for name in imported(paths)}


def test_every_folder_is_a_room():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(ROOMS)


@pytest.mark.parametrize("room", ROOMS)
def test_imports_run_one_way(room):
    assert rooms_imported((PACKAGE / room).rglob("*.py")) <= {*ROOMS[: ROOMS.index(room) + 1], *SERVE_ALL}


def test_no_folder_is_crowded():
    sizes = Counter(path.parent for path in PACKAGE.rglob("*.py"))
    assert {folder: size for folder, size in sizes.items() if size > 20} == {}
    assert 0 < sizes[PACKAGE / "commands"] <= 16


@pytest.mark.parametrize("room", ENGINE)
def test_the_engine_knows_no_caterpillar(room):
    folder = PACKAGE / room
    paths = [path for path in folder.rglob("*.*") if path.suffix in (".py", ".v")]
    paths = [path for path in paths if "lozano" not in path.relative_to(folder).parts]
    names = imported(path for path in paths if path.suffix == ".py")
    assert names and [name for name in names if name[0] in ("graphs", "crosscheck", "formats")] == []
    assert [name for name in names if name[:2] == ["coq", "lozano"]] == []
    assert [path.name for path in paths if "caterpillar" in path.read_text(encoding="utf-8").lower()] == []


def test_what_serves_all_imports_no_room():
    assert rooms_imported(PACKAGE / f"{name}.py" for name in SERVE_ALL) <= SERVE_ALL


def test_the_kernel_stands_alone_and_can_be_read_in_an_evening():
    paths = list((PACKAGE / "kernel").rglob("*.py"))
    assert rooms_imported(paths) == {"kernel", "errors"}
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in paths) < 1000


def test_claims_import_their_declarations_from_one_place():
    modules = {".".join(name[:-1]) for name in imported((ROOT / "claims").glob("*.py"))}
    assert modules == {"theory", "graphs.orientations"}


def test_each_public_name_exists():
    assert all(getattr(proofcheck, name) is not None for name in proofcheck.__all__)
