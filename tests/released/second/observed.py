"""What is observed of commit 567555a. The files in saved/ hold what it gave."""

from pathlib import Path

from tests.released.observed import key_paths

HERE = Path(__file__).parent
SAVED = HERE / "saved"
CHANGE = HERE / "my_change.py"

# Each has --json added.
COMMANDS = {
    "label": ["label", "1,0,0,1,2", "--change", CHANGE],
    "search": ["label", SAVED / "searched.csv", "--search", "--seed", "1"],
    "verify": ["verify", SAVED / "searched.csv"],
    "check": ["check", "still-one-edge", "--change", CHANGE],
    "latex": ["check", HERE / "opted_in.tex"],
    "step": ["explain", "step-4"],
    "ask": ["ask", "n_l = 0", "--change", "light-at-m", "--verbose"],
    "found": ["find", "n_l = 2 and n_h = 1"],
    "impossible": ["find", "k1 + k2 != m"],
    "whatif": ["whatif", CHANGE, "--max-edges", "6"],
    "sweep": ["sweep", "theorem-1", "--max-edges", "6", "--jobs", "1", "--change", "light-at-m"],
}


def keys_of(data):
    """Without the keys that are ids of claims."""
    by_id = {
        key: list(data[key].values()) for key in ("verdicts", "open", "definitions") if type(data.get(key)) is dict
    }
    return key_paths(data | by_id)
