"""Answers that outlive one check, so that the next check of an edited source works only on what changed."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_ANSWERS = 50_000


class Memory:
    """Answers by all that they depend on. Hand the same one to each session on a source."""

    def __init__(self) -> None:
        self._answers: dict[Hashable, Any] = {}

    def recall(self, question: Hashable, work: Callable[[], T]) -> T:
        """The earlier answer to a question, or else the result of the work."""
        answer: T = self._answers.pop(question) if question in self._answers else work()
        self._answers[question] = answer  # The most recently used come last.
        if len(self._answers) > _MOST_ANSWERS:
            del self._answers[next(iter(self._answers))]
        return answer

    def __contains__(self, question: Hashable) -> bool:
        return question in self._answers
