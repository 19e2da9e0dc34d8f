"""The scalar relations of chapter I, which differ only in the weight that they give each harmonic."""

from dataclasses import dataclass
from typing import Literal

from numerics.errors import InputError


@dataclass(frozen=True)
class Weight:
    """The factor shape(nπd/l)^power in Σ (1/βₙ)(H₁/H₀ − J₁/J₀)(βₙa) · weight = 0.

    J0 comes from a slot field with singular edges and sinc from a uniform one. Power 1 matches the magnetic field in
    the middle of the slot, and power 2 matches it on average.

    >>> Weight("J0", 2) == RELATIONS["I.34"]
    True
    """

    shape: Literal["J0", "sinc"]
    power: int

    def __post_init__(self) -> None:
        if self.shape not in ("J0", "sinc") or self.power not in (1, 2):
            raise InputError(
                f"weight: {self.shape!r} to the power {self.power!r} is not J0 or sinc to the power 1 or 2"
            )


RELATIONS = {
    "I.31": Weight("J0", 1),
    "I.32": Weight("sinc", 1),
    "I.34": Weight("J0", 2),
    "I.34-uniform": Weight("sinc", 2),
}


def read_model(model: str | Weight) -> Weight | None:
    """The weight of a scalar relation, or None for the full-wave equation.

    >>> read_model("I.32"), read_model("full-wave")
    (Weight(shape='sinc', power=1), None)
    """
    if isinstance(model, Weight):
        return model
    if model != "full-wave" and model not in RELATIONS:
        raise InputError(f"model: {model!r} is not one of full-wave, {', '.join(RELATIONS)}")
    return RELATIONS.get(model)
