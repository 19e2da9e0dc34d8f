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
