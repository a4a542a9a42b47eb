"""`check FILE.family`: proves each labeling formula for its whole family, or builds a member on which it fails."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.families.family import FamilyClaim, assertions
from proofcheck.families.judging import Judge
from proofcheck.families.reader import read_families
from proofcheck.families.results import FamilyReport, FamilyResult
from proofcheck.parallel import as_finished
from proofcheck.theory.loader import SHIPPED_FAMILIES, claims_folder, is_family_file


def chosen(targets: Sequence[str]) -> list[FamilyClaim]:
    """The claims of the files, or those of them whose ids are given too. `families` stands for our own files."""
    claims: dict[str, FamilyClaim] = {}
    ids = [target for target in targets if not is_family_file(target)]

    def read(paths: Sequence[Path]) -> None:
        for claim in (
            claim for path in {path.resolve(): path for path in paths}.values() for claim in read_families(path)
        ):
            for id in (assertion.id for assertion in assertions(claim)):
                if (first := claims.setdefault(id, claim)) is not claim:
                    places = f"{first.file}:{first.number} and {claim.file}:{claim.number}"
                    raise BadInput(f"{places} both have a claim {id}. Rename one, or check the files one by one.")

    read([Path(target) for target in targets if is_family_file(target)])
    if SHIPPED_FAMILIES in ids and SHIPPED_FAMILIES not in claims:
        ids.remove(SHIPPED_FAMILIES)
        read(sorted((claims_folder() / SHIPPED_FAMILIES).glob("*.family")))
    for id in (id for id in ids if id not in claims):
        hint = nearest(id, claims) or " Other kinds of file have other reports, and take a command of their own."
        raise BadInput(f"These family files have no claim called '{clipped(id)}'.{hint}")
    return list(dict.fromkeys(claims[id] for id in ids or claims))


def check_families(
    claims: Sequence[FamilyClaim],
    jobs: int = 1,
    with_table: bool = False,
    on_results: Callable[[list[FamilyResult]], object] = lambda results: None,
    judges: list[Judge] | None = None,
) -> FamilyReport:
    """`on_results` is told of each claim as soon as it is done. To keep the proofs, pass a list for the `judges`."""

    def judged(claim: FamilyClaim) -> list[FamilyResult]:
        judge = Judge(claim)
        if judges is not None:
            judges.append(judge)
        return judge.results(with_table)

    found: dict[int, list[FamilyResult]] = {}
    with as_finished([partial(judged, claim) for claim in claims], jobs if judges is None else 1) as finished:
        for place, found[place] in finished:
            on_results(found[place])
    return FamilyReport({result.id: result for place in sorted(found) for result in found[place]})
