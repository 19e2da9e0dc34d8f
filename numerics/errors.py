"""The ways in which a computation declines to answer."""


class InputError(ValueError):
    """The request makes no sense as given. The command line exits with status 2."""


class Undefined(InputError):
    """The expression has no value at this point: a pole, or a point outside its domain."""


class NotConverged(ArithmeticError):
    """The digits asked for could not be had. The command line exits with status 3."""


class Divergent(NotConverged):
    """An integral, series or limit is known to have no finite value."""


class Unsupported(NotConverged):
    """The expression holds something that we have no numerical method for."""


class Stopped(RuntimeError):
    """A process that worked for us has ended without an answer."""

    def __init__(self, is_late: bool) -> None:
        super().__init__(
            "out of time" if is_late else "a process stopped without an answer; it may have run out of memory"
        )
        self.is_late = is_late

    def __reduce__(self) -> tuple[type, tuple[bool]]:
        return Stopped, (self.is_late,)
