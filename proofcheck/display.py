"""How results show themselves in Python and Jupyter.

That is the job of views/, which the results' own rooms may not import. The package fills these in when it is imported.
"""

from collections.abc import Callable
from typing import Any

svg: Callable[[Any], str]
