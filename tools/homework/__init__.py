"""Make the problem sets' handouts, and mark what students hand in."""


class HomeworkError(ValueError):
    """A fault that the instructor can act on, shown without a traceback."""
