"""The ways in which a job ends without a result."""


class JobError(Exception):
    """Something to tell the user as it stands, one line a fault."""


class NoEngineError(JobError):
    """The engine is missing, broken or of another version."""


class RefusedError(JobError):
    """A change that the plan cannot take."""


class CancelledError(Exception):
    """The user cancelled."""
