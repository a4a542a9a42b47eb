"""The version, and what Windows does differently, shown by stand-ins."""

import errno
import os
import sys
import tomllib
from pathlib import Path
from unittest.mock import Mock

import pytest

from proofcheck import BadInput, parallel, textfiles
from proofcheck.cli import output
from tests.conftest import ROOT


def test_version(run, capsys):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    with pytest.raises(SystemExit) as stop:
        run("--version")
    assert (stop.value.code, capsys.readouterr().out) == (0, f"proofcheck {version}\n")


def failing(*name):
    yield "text"
    raise OSError(errno.EINVAL, "Invalid argument", *name)


def test_einval_is_a_closed_pipe_on_windows_alone(monkeypatch, tmp_path):
    with open(os.devnull, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "platform", "linux")
        with pytest.raises(BadInput, match="Invalid argument"):
            output.write(failing())
        patch.setattr(sys, "platform", "win32")
        assert output.write(failing()) is False
        textfiles.write_whole(Path(os.devnull), failing())
        for path, pieces in [(tmp_path / "file", failing()), (Path(os.devnull), failing("a?.csv"))]:
            with pytest.raises(BadInput, match="Invalid argument"):
                textfiles.write_whole(path, pieces)


@pytest.mark.parametrize(("platform", "most"), [("win32", 61), ("linux", 200)])
def test_a_pool_has_no_more_workers_than_windows_allows(monkeypatch, platform, most):
    monkeypatch.setattr(parallel, "ProcessPoolExecutor", pool := Mock())
    monkeypatch.setattr(sys, "platform", platform)
    with parallel.local(200) as workers:
        assert workers.number == pool.call_args.args[0] == most
