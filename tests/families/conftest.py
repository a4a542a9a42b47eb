from pathlib import Path

import pytest

from proofcheck.families.judging import Judge
from proofcheck.families.reader import parse_families

HERE = Path(__file__).parent
PATH = """
graph path(n) for n >= 2
  vertices u(i) for 1 <= i <= n
  edges u(i) -- u(i + 1) for 1 <= i < n
"""
WHEEL = """
graph wheel(n) for n >= 3
  vertices c
  vertices u(i) for 1 <= i <= n
  where u(n + 1) = u(1)
  edges c -- u(i), u(i) -- u(i + 1) for 1 <= i <= n
"""
SPOKES = f"""{WHEEL}
claim spokes: wheel is antimagic
  f(u(i) -- u(i + 1)) = i for 1 <= i <= n
  f(c -- u(i)) = 2n + 1 - i for 1 <= i <= n
"""


def results(text, with_table=False):
    return [result for claim in parse_families(text, "a.family") for result in Judge(claim).results(with_table)]


@pytest.fixture
def family_file(tmp_path):
    def write(text, name="a.family"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write
