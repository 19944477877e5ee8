"""How numbers are shown."""


def format_number(value: float) -> str:
    """Four significant digits, or a whole number from a thousand up.

    Later digits are seldom meaningful, and differ between machines.

    >>> [format_number(v) for v in (0.0655649, 15784.3, 2.5e-6, 1.0, 0.0)]
    ['0.06556', '15,784', '2.500e-06', '1.000', '0']
    """
    if value == 0:
        return "0"
    if 999.95 <= abs(value) < 1e7:
        return f"{value:,.0f}"
    return f"{value:#.4g}"
