"""Where a sweep's chunks run: in local processes, or on a Dask cluster."""

import multiprocessing
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from proofcheck.checks.parallel import leave_interrupts_to_parent
from proofcheck.errors import BadInput, clipped

CONNECT_SECONDS = 10


@contextmanager
def local(jobs: int) -> Iterator[tuple[Executor, int]]:
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, leave_interrupts_to_parent)
    try:
        yield pool, jobs
    except BrokenExecutor:
        raise BadInput("A worker process died, perhaps for want of memory. Try fewer --jobs.") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Dask runs a lost worker's chunks again elsewhere, and each future still has one result."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise BadInput("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise BadInput(
            f"No Dask scheduler answers at '{clipped(address)}'. Give its address, tcp://HOST:PORT."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except TimeoutError:
            raise BadInput(f"The scheduler at {address} has no workers. Start one with 'dask worker'.") from None
        except (KilledWorker, CancelledError, ImportError, OSError) as error:
            problem = f"The cluster could not finish ({type(error).__name__})."
            raise BadInput(f"{problem} Check that it is up, with proofcheck on its scheduler and workers.") from None
