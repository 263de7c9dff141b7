"""What the functions raise and warn of."""


class DpfairError(Exception):
    """The call did not succeed. Its text may quote the rows, so it is not for publishing."""


class InputError(DpfairError, ValueError):
    """An argument, a policy or the data cannot be used as given."""

    def __init__(self, message: str, argument: str | None = None, column: str | None = None) -> None:
        super().__init__(message)
        self.argument = argument
        self.column = column


class BudgetError(DpfairError):
    """The call does not fit what is left of the privacy budget."""


class NotPassedError(DpfairError):
    """A pass was required, and the verdict was something else."""


class DpfairWarning(UserWarning):
    """The result may mislead. A warning may depend on the rows, so it is not for publishing."""
