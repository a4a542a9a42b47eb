import ast

import pytest

import proofcheck
from tests.conftest import ROOT

MAY_IMPORT = {
    "logic": set(),
    "graphs": set(),
    "checks": {"logic", "graphs"},
    "views": {"logic", "graphs", "checks"},
    "cli": {"logic", "graphs", "checks", "views"},
}


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_imports_run_one_way(room):
    imported = set()
    for path in (ROOT / "proofcheck" / room).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("proofcheck."):
                imported.add(node.module.split(".")[1])
    assert imported & MAY_IMPORT.keys() <= MAY_IMPORT[room] | {room}


def test_each_public_name_exists():
    assert all(getattr(proofcheck, name) is not None for name in proofcheck.__all__)
