import gc
import os

# pytest already runs a process per core.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest

SLOWEST_FIRST = ("released", "workflow", "studies", "screening")


def pytest_collection_modifyitems(items):
    """With the quick files last, no process is left to finish a slow one alone."""
    items.sort(key=lambda item: [folder not in item.path.parts for folder in SLOWEST_FIRST])


def pytest_collection_finish():
    gc.freeze()  # the libraries are loaded, and need not be searched for garbage again
    gc.set_threshold(20_000)


@pytest.fixture
def rng():
    return np.random.default_rng(0)
