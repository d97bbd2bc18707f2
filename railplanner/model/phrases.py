"""Numbers as they stand in messages."""


def plain(number: float) -> str:
    """A number for a message: no exponent and no trailing zeros."""
    return f"{number:,.6f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
