import shutil

import pytest

from tests.conftest import require


@pytest.fixture
def coq():
    require(shutil.which("coqc"), "Coq is not installed")
