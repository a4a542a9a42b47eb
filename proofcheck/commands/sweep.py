"""`sweep`: evaluates claims on every caterpillar up to a size, a chunk at a time."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.sample import Sample, has_nothing_to_compare
from proofcheck.crosscheck.trials import Trial, Trials, Witness, with_seeds
from proofcheck.errors import BadInput
from proofcheck.evaluator.search import is_pure
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.run import Run
from proofcheck.parallel import Workers
from proofcheck.textfiles import read_text
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Case, Claim, Role
from proofcheck.theory.loader import MAX_BYTES, ChangeName, change_file, loaded, paper
from proofcheck.theory.theory import Theory

CHUNK_READINGS = 4096  # enough to outweigh sending a chunk, and few enough to stay in the cache
Statements = tuple[tuple[str, str], ...]  # ids, with their text


class ChangeFile(NamedTuple):
    """With its text, as a worker may not have the file."""

    path: Path
    source: str

    @classmethod
    def named(cls, change: ChangeName) -> ChangeFile:
        return cls(change_file(change), read_text(change_file(change), MAX_BYTES))


class Chunk(NamedTuple):
    m: int
    start: int
    stop: int


@dataclass
class Sweep:
    """Counts only the sizes that were completed, so it is the same for any number of workers."""

    claims: list[Claim]
    max_edges: int
    seed: int | None
    change: ChangeFile | None = None
    completed_edges: int = 1
    readings: int = 0
    instances: Counter[str] = field(default_factory=Counter)
    failures: dict[str, Witness] = field(default_factory=dict)  # each on a smallest caterpillar
    cut_short: dict[str, str] = field(default_factory=dict)

    @property
    def interrupted(self) -> bool:
        return self.completed_edges < self.max_edges

    @property
    def ok(self) -> bool:
        return not (self.failures or self.cut_short or self.interrupted)


def chosen(ids: Sequence[str], change: ChangeName | None = None) -> list[Claim]:
    theory = paper(change)
    if theory.change and not ids:
        # A run that is made shows that one exists, so of the deciding claims only those about it are left.
        ids = [id for id in [*DECIDING, *theory.own] if theory.claims[id].role in (Role.LEMMA, Role.TESTED)]
    if not ids:
        general = (claim for claim in theory.claims.values() if claim.statement and not isinstance(claim, Case))
        return [claim for claim in general if not has_nothing_to_compare(claim)]
    claims = [part for id in ids for part in _evaluable(theory.claim(id), theory)]
    return list(dict.fromkeys(claims))


def _evaluable(claim: Claim, theory: Theory) -> list[Claim]:
    if claim.role is Role.CHOICE:
        return theory.parts(claim.id)
    if claim.statement is None or isinstance(claim, Case):
        raise BadInput(f"{claim.id} is not about all caterpillars. Use 'proofcheck check {claim.id}'.")
    return [claim]


def chunks(max_edges: int) -> Iterator[Chunk]:
    for m in range(2, max_edges + 1):
        total = 2 ** (m - 2)
        yield from (Chunk(m, start, min(start + CHUNK_READINGS, total)) for start in range(0, total, CHUNK_READINGS))


@lru_cache(maxsize=1)
def _theory(change: ChangeFile | None) -> Theory:
    return loaded(change.path, paper(), change.source) if change else paper()


def evaluate(
    statements: Statements, chunk: Chunk, seed: int | None, change: ChangeFile | None = None
) -> tuple[int, dict[str, Trial]]:
    """What a worker does: the number of readings in the chunk, and how each claim fared on them."""
    theory = _theory(change)
    if any(id not in theory.claims or theory.claims[id].text != text for id, text in statements):
        raise BadInput("A worker has other claims than these. Install the same proofcheck on every worker.")
    # One stream for each size and start, whoever runs it.
    random = None if seed is None else np.random.default_rng([seed, chunk.m, chunk.start])
    starts = (with_seeds(counts, 1, random) if random else Run.start(counts) for counts in readings(*chunk))
    sample = Sample(starts, steps_of(theory))
    trials = Trials(theory.bodies, [lambda: sample])
    terms = {id: term for id, _ in statements if (term := theory.claims[id].statement)}
    return len(sample), {
        id: trials.run(term) for id, term in terms.items() if chunk.m == 2 or not is_pure(term, theory.bodies)
    }


def sweep(result: Sweep, workers: Workers, progress: Callable[[int, int], None] = lambda done, total: None) -> None:
    """Fills in `result` size by size, so that it stays true if this is interrupted."""
    statements = tuple((claim.id, claim.text) for claim in result.claims if not has_nothing_to_compare(claim))
    waiting = chunks(result.max_edges)
    running: deque[tuple[Chunk, Future[tuple[int, dict[str, Trial]]]]] = deque()
    count, instances = 0, Counter[str]()
    while True:
        # A few chunks a worker are under way, which keeps memory flat.
        while len(running) < 4 * workers.number and (chunk := next(waiting, None)):
            running.append((chunk, workers.submit(evaluate, statements, chunk, result.seed, result.change)))
        if not running:
            return
        chunk, future = running.popleft()
        size, trials = workers.result(future)
        count += size
        for id, trial in trials.items():
            instances[id] += trial.instances
            if trial.witness:
                result.failures.setdefault(id, trial.witness)
            if trial.cut_short:
                result.cut_short.setdefault(id, f"at {chunk.m} edges, {trial.obstacle}")
        if chunk.stop == 2 ** (chunk.m - 2):
            result.readings, result.instances, result.completed_edges = count, instances.copy(), chunk.m
        progress(count, 2 ** (result.max_edges - 1) - 1)
