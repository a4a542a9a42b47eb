"""The examples in the README and the manual are run as they stand."""

import re
import shlex

import pytest

from proofcheck import check
from proofcheck.commands.check_claims import TRUSTED
from proofcheck.families import results
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S))
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_is_shown(block, run, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert block.startswith("$ proofcheck ")
    for example in re.split(r"(?m)^\$ proofcheck ", block)[1:]:
        command, _, shown = example.partition("\n")
        ran = run(*shlex.split(command))
        pattern = ".*".join(re.escape(part.strip()) for part in " ".join(shown.split()).split("..."))
        assert re.fullmatch(pattern, " ".join((ran.out + ran.err).split())), ran


@pytest.mark.parametrize("block", blocks("(?:python|tex)"))
def test_files_and_programs_work(block, tmp_path):
    if block.startswith(("# my_claims.py", "%")):
        path = tmp_path / ("a.tex" if block[0] == "%" else "a.py")
        path.write_text(block)
        assert check(path).ok
    elif block.startswith("# my_change.py"):
        (tmp_path / "a.py").write_text(block)
        assert check(change=tmp_path / "a.py").ok
    else:
        assert "assert" in block
        exec(block, {})


@pytest.mark.parametrize("block", blocks("family"))
def test_family_files_hold_but_for_their_slip(block, tmp_path):
    (tmp_path / "a.family").write_text(block)
    verdicts = check(tmp_path / "a.family").verdicts
    assert verdicts == {id: "refuted" if id == "slip" else "proved" for id in verdicts}


def test_links_lead_to_files_and_the_trusted_list_is_the_real_one():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+\.\w+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), target
    assert all(item in (ROOT / "docs" / "verdicts.md").read_text() for item in TRUSTED)
    assert all(item in (ROOT / "docs" / "families.md").read_text() for item in results.TRUSTED)
