"""Random laws of matrices, vectors, fields and means, held against NumPy. CLAIMS=2000 makes the run long."""

import os
import random
from collections import Counter

import numpy as np
import pytest

from derivations import check

_COUNT = int(os.environ.get("CLAIMS", 16))
_STEP = 1e-2


def partial(field, axis):
    shift = _STEP * np.eye(3)[axis]
    return lambda r: (
        (8 * (field(r + shift) - field(r - shift)) - field(r + 2 * shift) + field(r - 2 * shift)) / (12 * _STEP)
    )


def gradient(field):
    return lambda r: np.array([partial(field, axis)(r) for axis in range(3)])


def curl(field):
    def at(r):
        slopes = gradient(field)(r)
        return np.array([slopes[1, 2] - slopes[2, 1], slopes[2, 0] - slopes[0, 2], slopes[0, 1] - slopes[1, 0]])

    return at


def pointwise(function):
    return lambda *fields: lambda r: function(*(field(r) for field in fields))


def wave(generator):
    k, phase = generator.normal(size=(3, 3)), generator.normal(size=3)
    return lambda r: np.sin(k @ r + phase)


def covariance(a, b):
    return np.mean(a * b) - np.mean(a) * np.mean(b) + 0 * a


ALGEBRA = {"({} + {})": np.add, "({} - {})": np.subtract}
#: For each kind: its assumption, its names, how to draw one, and its operations.
KINDS = {
    "matrices": (
        "assume A, B, C matrix",
        "ABC",
        lambda generator: generator.normal(size=(3, 3)),
        ALGEBRA
        | {"({}*{})": np.matmul, "transpose({})": np.transpose, "commutator({}, {})": lambda a, b: a @ b - b @ a},
    ),
    "vectors": (
        "assume a, b, c vector",
        "abc",
        lambda generator: generator.normal(size=3),
        ALGEBRA | {"cross({}, {})": np.cross, "(dot({}, {})*{})": lambda a, b, c: a @ b * c},
    ),
    "fields": (
        "assume F, G vector",
        "FG",
        wave,
        {text: pointwise(function) for text, function in (ALGEBRA | {"cross({}, {})": np.cross}).items()}
        | {"curl({})": curl, "grad(div({}))": lambda field: gradient(lambda r: np.trace(gradient(field)(r)))},
    ),
    "means": (
        "assume X, Y random",
        "XY",
        lambda generator: generator.normal(size=5),
        ALGEBRA | {"({}*{})": np.multiply, "Mean({})": lambda a: np.mean(a) + 0 * a, "Cov({}, {})": covariance},
    ),
}


def tree(seeded, names, operations, depth):
    if not depth:
        return seeded.choice(names)
    text = seeded.choice(list(operations))
    return (text, *(tree(seeded, names, operations, seeded.randrange(depth)) for _ in range(text.count("{}"))))


def rearranged(seeded, node):
    """The tree after moves that are laws for some operations, and usual slips for others."""
    if isinstance(node, str):
        return node
    text, *parts = node
    parts = [rearranged(seeded, part) for part in parts]
    sums = [place for place, part in enumerate(parts) if part[0] in ALGEBRA]
    if sums and text not in ALGEBRA and seeded.random() < 0.7:
        sign, *terms = parts[place := sums[0]]
        return (sign, *((text, *parts[:place], term, *parts[place + 1 :]) for term in terms))
    return (text, *(parts[::-1] if seeded.random() < 0.4 else parts))


def folded(node, leaf, operation):
    if isinstance(node, str):
        return leaf(node)
    return operation(node[0])(*(folded(part, leaf, operation) for part in node[1:]))


@pytest.mark.parametrize("kind", KINDS)
def test_no_verdict_contradicts_numpy(kind):
    assumption, names, draw, operations = KINDS[kind]
    verdicts = Counter()
    for seed in range(_COUNT):
        seeded, generator = random.Random(f"{kind} {seed}"), np.random.default_rng(seed)
        while (right := rearranged(seeded, left := tree(seeded, names, operations, 2 + seed % 2))) == left:
            pass
        values = {name: draw(generator) for name in names}
        sides = [folded(side, values.get, operations.get) for side in (left, right)]
        a, b = (side(np.array([0.3, -0.2, 0.5])) if callable(side) else side for side in sides)
        claim = " = ".join(folded(side, str, lambda text: text.format) for side in (left, right))
        verdict = check(f"{assumption}\n{claim}", timeout=3)[-1].verdict
        holds = np.allclose(a, b, atol=1e-4)
        assert verdict not in (("refuted",) if holds else ("proved", "confirmed")), claim
        verdicts[verdict] += 1
    assert verdicts["proved"] and verdicts["refuted"] and verdicts["proved"] + verdicts["refuted"] >= _COUNT / 2
