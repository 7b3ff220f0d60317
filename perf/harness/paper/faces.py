"""The Olivetti faces, a fifth of them with a black square."""

import numpy as np

from harness.paper import methods, metrics, plots
from harness.paper.case import Case
from harness.paper.study import Study, over
from harness.server import Array

SIDE, PATCH, RANK = 64, 16, 20
OURS = (methods.NORM, methods.NORM.variant(two_sided=True), methods.SUBSPACE)


def occlusions(study: Study) -> None:
    study.report.section("Olivetti faces")
    if not (file := study.data_file("olivetti/faces.npy")):
        return
    faces = np.load(file)[:: 4 if study.quick else 1] / 255
    cases = [occluded(faces, seed) for seed in study.seeds(5)]
    study.report.note(
        f"{len(faces)} faces, 20% of them with {PATCH} × {PATCH} pixels set to zero; k = {RANK},"
        f" {over(cases)}. The true components are those of the other faces."
    )
    study.compare(OURS, cases[0], cases, metrics.OF_MODEL)

    shown = (methods.NORM, methods.SUBSPACE, methods.PCA)
    repaired = {m.name: [study.fit(m, c).project(c.rows[c.bad]) for c in cases] for m in shown}
    study.report.table(
        ["Occluded faces, projected", "Error against their originals"],
        [
            [name, metrics.spread([error(c, r) for c, r in zip(cases, images, strict=True)])]
            for name, images in {"as given": [c.rows[c.bad] for c in cases], **repaired}.items()
        ],
    )
    case = cases[0]
    columns = {"original": case.truth[case.bad], "occluded": case.rows[case.bad]}
    columns |= {name: images[0] for name, images in repaired.items()}
    with plots.panels(study, "faces", 4, len(columns), (1.4, 1.45)) as rows:
        for i, row in enumerate(rows):
            for axes, (title, images) in zip(row, columns.items(), strict=True):
                face = images[i * len(images) // len(rows)].reshape(SIDE, SIDE)
                axes.imshow(face, cmap="gray", vmin=0, vmax=1)
                axes.set(title="" if i else title, xticks=[], yticks=[])


def occluded(faces: Array, seed: int) -> Case:
    random, images = np.random.default_rng(seed), faces.reshape(-1, SIDE, SIDE).copy()
    bad = random.permutation(len(faces)) < len(faces) // 5
    for row in np.flatnonzero(bad):
        top, left = random.integers(SIDE - PATCH + 1, size=2)
        images[row, top : top + PATCH, left : left + PATCH] = 0
    return Case(images.reshape(faces.shape), faces, bad, RANK, seed=seed)


def error(case: Case, images: Array) -> float:
    originals = case.truth[case.bad]
    return float(np.linalg.norm(images - originals) / np.linalg.norm(originals))
