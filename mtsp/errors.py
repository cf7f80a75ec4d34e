"""The name by which tracebacks, and the first release's manual, know the error."""

from mtsp.support.errors import InputError as InputError
