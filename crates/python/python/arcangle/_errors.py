"""The exceptions, and the library's messages in Python's terms."""

import re

_FLAG = re.compile(r"(?<!\S)--(target|continuity|speed|across-joins)( [0-9.]*[0-9]| c1| length)?")


def with_keywords(message: str) -> str:
    """A message with keywords in place of the command line's flags."""

    def keyword(match: re.Match[str]) -> str:
        name, value = match[1].replace("-", "_"), (match[2] or "").strip()
        if name == "across_joins":
            return "across_joins=True"
        return f'{name}="{value}"' if value[:1].isalpha() else f"{name}={value}".rstrip("=")

    return _FLAG.sub(keyword, message)


class ArcangleError(Exception):
    """Any failure that arcangle reports."""


class InputError(ArcangleError, ValueError):
    """The input or the options make no sense."""


class ParseError(InputError):
    """A text could not be read. The message points at the place."""


class PoleError(InputError):
    """A curve or an integrand has a pole in the domain. The message gives its place."""


class LimitError(ArcangleError):
    """A limit was reached. The message names it, and ``limits={name: value}`` raises it."""


class UndecidedError(ArcangleError):
    """A ``Real`` was compared with a number that lies within its radius. More digits may tell."""


def from_kind(kind: str, message: str) -> ArcangleError:
    """The exception for one of the library's kinds of error."""
    classes = {"parse": ParseError, "invalid": InputError, "pole": PoleError, "limit": LimitError}
    return classes.get(kind, ArcangleError)(with_keywords(message))
