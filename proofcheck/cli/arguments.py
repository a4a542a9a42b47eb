"""The commands and their options. `run` names the function that carries a command out."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from proofcheck.errors import BadInput, clipped, nearest

EPILOG = "Exit status: 0 holds, 1 refuted or failed, 2 bad input or usage, 3 undecided."
READ = ("counts", "edges", "csv", "adjacency", "graph6", "sparse6", "graphml", "gml", "json", "dot")
WRITTEN = ("text", "json", "csv", "graphml", "dot", "svg", "tikz")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        hint = " Put a statement or a name with spaces in quotes." if message.startswith("unrecognized") else ""
        raise BadInput(f"{clipped(message, 300)}.{hint} See '{self.prog} --help'.")

    def _parse_optional(self, text: str) -> Any:
        # "-1,2" and "-k1<0" are values, to be judged as such.
        return None if re.match(r"-(?!-|[hvo]$)", text) else super()._parse_optional(text)


def _whole(low: int, high: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,30}", text.strip()) or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"'{clipped(text, 30)}' is not a whole number from {low} to {high:,}")
        return int(text)

    return convert


def _version() -> str:
    from importlib import metadata  # slow to import, and nothing else needs it

    try:
        return f"proofcheck {metadata.version('antimagic-proofcheck')}"
    except metadata.PackageNotFoundError:
        return "proofcheck, not installed"


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    about = "A machine-checked companion to Antoni Lozano's proof that caterpillars have antimagic orientations."
    parser = _Parser(prog="proofcheck", description=about, epilog=EPILOG, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=_version() if "--version" in arguments else "")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: str, summary: str, json: bool = True) -> Callable[..., object]:
        sub = commands.add_parser(name, help=summary, description=summary, epilog=EPILOG, allow_abbrev=False)
        sub.set_defaults(run=run)
        if json:
            sub.add_argument("--json", action="store_true", help="print JSON")
        return sub.add_argument

    seed = {"type": _whole(0, 2**64 - 1), "metavar": "N", "help": "make the free choices at random, from this seed"}
    change = {"metavar": "CHANGE", "help": "work under this change: a name that whatif lists, or a .py file"}

    add = command("check", "proofs:run_check", "Prove or refute the paper's claims, yours, or a labeling of a family.")
    add(
        "targets",
        nargs="*",
        metavar="TARGET",
        help="a claim id; a .py, .tex or .family file; or the word 'families', for our labelings of stars, wheels and "
        "more; default: the whole paper",
    )
    verbose = "show every claim and what it uses; for LaTeX, what is skipped; for a family, its property and table"
    add("-v", "--verbose", action="store_true", help=verbose)
    add("--change", **change)
    add(
        "--audit",
        action="store_true",
        help="also check proofs, citations, mutants and solver seeds (not for LaTeX or families)",
    )
    add("--coq", type=Path, metavar="DIR", help="write the proofs as a Coq development, and have Coq check it")
    add("--smtlib", type=Path, metavar="DIR", help="write each proof obligation as an SMT-LIB file")

    add = command("explain", "lessons:run_explain", "Show the outline of the proof, or one claim or step in full.")
    add("id", nargs="?", metavar="ID", help="a claim id, such as claim-3, or step-1 to step-7; default: the outline")
    add("-v", "--verbose", action="store_true", help="put the supporting claims in the outline too")

    add = command("ask", "questions:run_ask", "Prove or refute a statement.")
    add("statement", metavar="STATEMENT", help="for example 'light(i) => w(i) < k1'")
    add("--change", **change)
    add("-v", "--verbose", action="store_true", help="also give a counterexample as a line for a claims file")

    add = command(
        "find", "questions:run_find", "Find a small caterpillar that meets a condition, or prove that none does."
    )
    add("condition", metavar="CONDITION", help="for example 'n_l = 2 and n_h = 0'")
    add("--change", **change)

    add = command("whatif", "proofs:run_whatif", "Prove or refute a changed construction, and see what breaks.")
    add("change", nargs="?", metavar="CHANGE", help="a .py file, or a name; leave it out to list the names")
    add("--max-edges", type=_whole(2, 18), default=14, metavar="N", help="how far to search (default: 14)")
    add("-v", "--verbose", action="store_true", help="show the supporting claims too, and regression tests")

    def reading(add: Callable[..., object]) -> None:
        add("--from", dest="source", choices=READ, metavar="FORMAT", help=f"{', '.join(READ)}; default: detect it")
        add("--encoding", metavar="NAME", help="the file's code page, such as cp1251; default: detect it")

    add = command("label", "labelings:run_label", "Orient and label a caterpillar, or write one member of a family.")
    add(
        "input",
        metavar="INPUT",
        help="leaf counts such as 4,0,0,2,0,1,3, a graph or .family file, the word 'families', or - for standard input",
    )
    add("--at", action="append", metavar="VALUES", help="the member of a family, such as n=5 or m=3,n=5")
    add("--claim", metavar="ID", help="the claim, if a family file has several")
    add("--seed", **seed)
    add("--change", **change)
    add("--search", action="store_true", help="also label simple graphs that are no caterpillars, by local search")
    add("--steps", action="store_true", help="show what each of the seven steps does")
    add("--format", choices=WRITTEN, metavar="FORMAT", help=f"{', '.join(WRITTEN)}; default: by the name of --output")
    add("-o", "--output", type=Path, metavar="FILE", help="write here, and not to standard output")
    reading(add)

    add = command("verify", "labelings:run_verify", "Say whether a labeled digraph is antimagic.")
    add("input", metavar="INPUT", help="a file of arcs with labels, or - for standard input")
    reading(add)

    add = command("sweep", "sweeps:run_sweep", "Evaluate claims on every caterpillar up to a size.")
    add("targets", nargs="*", metavar="ID", help="a claim id; default: all claims")
    add("--max-edges", type=_whole(2, 40), required=True, metavar="N", help="each edge more doubles the work")
    add("--seed", **seed)
    add("--change", **change)
    add("--jobs", type=_whole(1, 256), metavar="N", help="worker processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    add = command("report", "lessons:run_report", "Write the companion as one HTML page.", json=False)
    add("targets", nargs="*", metavar="INPUT", help="caterpillars of your own to step through, as for label")
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="such as companion.html")
    reading(add)

    if arguments and not arguments[0].startswith("-") and arguments[0] not in commands.choices:
        hint = nearest(arguments[0], commands.choices) or f" The commands are {', '.join(commands.choices)}."
        raise BadInput(f"There is no command '{clipped(arguments[0])}'.{hint}")
    if not arguments:
        raise BadInput(f"Give a command: {', '.join(commands.choices)}. Start with 'proofcheck check', or see --help.")
    options, extra = parser.parse_known_args(arguments)
    # argparse stops filling a list at the first option, as in 'check claim-1 --json claim-2'.
    if extra and hasattr(options, "targets") and not any(word.startswith("--") for word in extra):
        options.targets += extra
    elif extra:
        commands.choices[arguments[0]].error(f"unrecognized arguments: {' '.join(extra)}")
    return options
