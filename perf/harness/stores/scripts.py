"""Runs this package's scripts in the Python that has h5py, zarr, anndata and scikit-learn."""

import os
from pathlib import Path

from harness import BenchmarkError
from harness.suite import Bench

THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


def command(script: str, *arguments: object) -> list[str]:
    python = os.environ.get("ROWSIEVE_TEST_PYTHON")
    if not python:
        raise BenchmarkError(
            "this suite needs h5py, zarr, anndata and scikit-learn."
            " Name a Python with them in ROWSIEVE_TEST_PYTHON."
        )
    return [python, str(Path(__file__).with_name(f"{script}.py")), *map(str, arguments)]


def environment(bench: Bench) -> dict[str, str]:
    """Gives a peer all the threads."""
    return {**os.environ, **dict.fromkeys(THREAD_VARIABLES, str(bench.threads))}
