"""What shoal raises and warns with."""


class InputError(ValueError):
    """The data or a setting is wrong. The message says what to change."""


class ArgumentError(InputError, TypeError):
    """An argument is unknown, absent or of the wrong type."""


class RunError(RuntimeError):
    """The request was well formed, but the work could not be finished."""


class ShoalWarning(UserWarning):
    """Something in the data, the settings or the result that may change what it means."""
