"""The real data sets, without the rows that their labels or sentinels mark as bad."""

import gzip
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from sklearn import datasets

from harness import ROWSIEVE, process
from harness.server import Array

# Takes the folder of the data sets.
Loader = Callable[[Path], Array]

MOST_ROWS = 5000
FASHION_MNIST = Path("/usr/share/datasets/fashion-mnist/t10k-images-idx3-ubyte.gz")


def array(name: str, folder: Path) -> Array:
    return np.asarray(np.load(folder / name))


def normal_sample(rows: Array, labels: Array) -> Array:
    """Up to MOST_ROWS random rows with the label 0, in their order."""
    normal = np.flatnonzero(labels == 0)
    drawn = np.random.default_rng(0).permutation(normal)[:MOST_ROWS]
    return rows.take(np.sort(drawn), axis=0)


def adbench(name: str, folder: Path) -> Array:
    with np.load(folder / "adbench" / f"{name}.npz") as archive:
        return normal_sample(archive["X"], archive["y"])


def odds(name: str, folder: Path) -> Array:
    return normal_sample(array(f"odds/{name}.X.npy", folder), array(f"odds/{name}.y.npy", folder))


def without(sentinel: float, rows: Array) -> Array:
    return rows.compress(~(rows == sentinel).any(axis=1), axis=0)


def intel_lab(name: str, folder: Path) -> Array:
    return without(0, np.loadtxt(folder / "intel-lab" / name))


def fashion_mnist(_: Path) -> Array:
    header_bytes, pixels = 16, 28 * 28
    images = gzip.decompress(FASHION_MNIST.read_bytes())[header_bytes:]
    return np.frombuffer(images, np.uint8, MOST_ROWS * pixels).reshape(MOST_ROWS, pixels)


def air_quality(folder: Path) -> Array:
    """Without the date, the time and NMHC(GT), which is nearly always missing."""
    lines = (folder / "loggers" / "AirQualityUCI.csv").read_text().splitlines()[1:]
    readings = [line.replace(",", ".") for line in lines if line[:1].isdigit()]
    rows = np.loadtxt(readings, delimiter=";", usecols=[2, 3, *range(5, 15)])
    return without(-200, rows)[:MOST_ROWS]


def converted(name: str, folder: Path) -> Array:
    """For the formats that NumPy cannot read."""
    with TemporaryDirectory() as scratch:
        process.run([ROWSIEVE, "convert", str(folder / name), "-o", f"{scratch}/rows.npy"])
        return array("rows.npy", Path(scratch))


def bundled(name: str, _: Path) -> Array:
    """One of the sets that come with scikit-learn."""
    return np.asarray(getattr(datasets, f"load_{name}")().data)


# The gate was designed on these.
DESIGN: dict[str, Loader] = {
    "minilm": partial(array, "embeddings/minilm.npy"),
    "cifar10": partial(adbench, "cifar10_resnet18"),
    "20news": partial(adbench, "20news_bert"),
    **{name: partial(adbench, name) for name in ("satellite", "cover", "campaign")},
    **{name: partial(odds, name) for name in ("shuttle", "cardio")},
}
# docs/evaluation.md says how far the next two groups are independent of that design.
SET_ASIDE: dict[str, Loader] = {
    "fashion": fashion_mnist,
    "volts": partial(intel_lab, "q8calibVolt.dat"),
    "PageBlocks": partial(adbench, "PageBlocks"),
    "musk": partial(odds, "musk"),
}
OTHER: dict[str, Loader] = {
    **{name: partial(odds, name) for name in ("ionosphere", "mnist", "satimage-2", "vowels")},
    "faces": partial(array, "olivetti/faces.npy"),
    "neuroghost": partial(converted, "parquet/neuroghost_embeddings.parquet"),
    "sift": partial(converted, "other/siftsmall_query.fvecs"),
    "heart": partial(converted, "other/heart_scale"),
    "air": air_quality,
    "light": partial(intel_lab, "q8calibLight.dat"),
    **{name: partial(bundled, name) for name in ("digits", "breast_cancer", "wine", "diabetes")},
}
ALL = DESIGN | SET_ASIDE | OTHER
GROUPS = {"Main sets": DESIGN | SET_ASIDE, "Main sets set aside": SET_ASIDE, "Other sets": OTHER}
QUICK = ("cardio", "volts", "heart")
