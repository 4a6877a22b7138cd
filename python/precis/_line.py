"""Writes keyword options as a profile line. The core reads the line, and judges it."""

from collections.abc import Iterable, Mapping

_SWITCHES = {"width", "bidi"}
_FLAGS = {"query", "ascii", "userparts"}


def _hex(code_point: object) -> str:
    """A code point that is given as a number or a character. Anything else is taken to be written out already."""
    if isinstance(code_point, str) and len(code_point) == 1:
        code_point = ord(code_point)
    return f"{code_point:04X}" if isinstance(code_point, int) else "" if code_point is None else str(code_point)


def _exclusion(item: object) -> str:
    if isinstance(item, range) and item.step == 1:
        return f"{_hex(item.start)}-{_hex(item.stop - 1)}"
    # A letter is a group of general categories, as in a line.
    return item if isinstance(item, str) and item.isascii() and item.isalpha() else _hex(item)


def _value(option: str, value: object) -> str:
    if option in _SWITCHES and isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Mapping):
        return "+".join(f"{_hex(source)}:{_hex(target)}" for source, target in value.items())
    if option == "exclude" and isinstance(value, str | range | int):
        return _exclusion(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return "+".join(map(_exclusion if option == "exclude" else str, value))
    return str(value)


def extend(line: str, options: Mapping[str, object]) -> str:
    """`line` with `options` added. One that is None, or a flag that is False, is left out."""
    for keyword, value in options.items():
        option = keyword.replace("_", "-")
        if value is None or (option in _FLAGS and value is False):
            continue
        field = option if option in _FLAGS and value is True else f"{option}={_value(option, value)}"
        if "," in field:
            raise ValueError(f'bad value for option "{option}": it holds a comma, and lists are joined by +')
        line += f",{field}"
    return line
