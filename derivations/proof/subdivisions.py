"""How finely each generator divides its argument: exp(x/6) serves both exp(x/2) and exp(x/3)."""

import math

import sympy as sp

from derivations.proof.field import NoNormalForm


class Subdivide(Exception):
    """A generator was too coarse. The finer one is on record, so the reduction has to start again."""


class Subdivisions(dict[str, int]):
    """The subdivisions found so far; they outlive a restart."""

    def steps(self, key: str, share: sp.Rational, first: int, finest: int) -> int:
        """How many steps of this generator make up the share."""
        known = self.get(key)
        self[key] = finer = math.lcm(known or first, share.q)
        if finer > finest:
            raise NoNormalForm("too high a root")
        if known not in (None, finer):
            raise Subdivide
        return int(share * finer)
