"""The search for a point at which a user's function fails, by Hypothesis."""

import random
from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from numerics.antenna.strategies import hypothesis

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Point = TypeVar("Point")


class Search(Generic[Point]):
    """Tries each point once. The function under test may be slow, so shrinking gets only so many tries."""

    def __init__(self, complaint: Callable[[Point], str | None], most_shrinks: int) -> None:
        self._complaint, self._most_shrinks = complaint, most_shrinks
        self._known: dict[str, str | None] = {}

    def complaint(self, point: Point) -> str | None:
        """What is wrong at this point, if anything."""
        if repr(point) not in self._known:
            self._known[repr(point)] = self._complaint(point)
        return self._known[repr(point)]

    def failure(self, points: "SearchStrategy[Point]", examples: int, seed: int) -> Point | None:
        """A simple point with a complaint, or None if none was drawn."""
        library, last_try = hypothesis(), float("inf")

        def fails(point: Point) -> bool:
            nonlocal last_try
            if repr(point) not in self._known and len(self._known) >= last_try:
                return False
            if failed := self.complaint(point) is not None:
                last_try = min(last_try, len(self._known) + self._most_shrinks)
            return failed

        phases = [library.Phase.generate, library.Phase.shrink]
        settings = library.settings(
            max_examples=examples, database=None, derandomize=False, deadline=None, phases=phases
        )
        try:
            simplest: Point = library.find(points, fails, settings=settings, random=random.Random(seed))
        except library.errors.NoSuchExample:
            return None
        return simplest
