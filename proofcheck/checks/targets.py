"""`check`, for any kind of target."""

import os

from proofcheck.checks.checking import Report, check_claims


def check(*targets: str | os.PathLike[str], jobs: int = 1) -> Report:
    return check_claims(*targets, jobs=jobs)
