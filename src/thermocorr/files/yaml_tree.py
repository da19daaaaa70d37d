"""YAML as a tree of maps, lists and strings that remembers its lines.

Scalars stay text, and the schema converts them. YAML's own guesses would turn the node `no` into False, `010` into 8
and leave `1e-8` a string.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from thermocorr.errors import InputError

MAX_DEPTH = 32
MAX_ALIASED_VALUES = 1_000_000
_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH}"
_NULLS = {"", "~", "null", "Null", "NULL"}
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Map(dict[str, Any]):
    def __init__(self) -> None:
        self.lines: dict[str, int] = {}


class Items(list[Any]):
    def __init__(self) -> None:
        self.lines: dict[int, int] = {}


def parse(text: str, origin: str) -> Any:
    try:
        return _Builder(yaml.parse(text, LOADER), origin).document()
    except yaml.MarkedYAMLError as error:
        raise InputError(_describe(error, text, origin)) from None
    except yaml.reader.ReaderError as error:
        line = text[: error.position].count("\n") + 1
        raise InputError(f"{origin}:{line}: not valid YAML: {error.reason}") from None


def alias_values(text: str) -> dict[int, Any]:
    """What each alias of a valid document stands for, by its position in the text."""
    builder = _Builder(yaml.parse(text, LOADER), "")
    builder.document()
    return builder.aliases


def _describe(error: yaml.MarkedYAMLError, text: str, origin: str) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    if "nesting depth" in str(error.problem):  # the scanner reads ahead, and may meet its own limit first
        return f"{origin}:{line + 1}: {_TOO_DEEP}"
    message = f"{origin}:{line + 1}: not valid YAML: {error.problem}"
    if error.context and error.context_mark and error.context_mark.line != line:
        message += f" ({error.context} from line {error.context_mark.line + 1})"
    written = "".join(text.split("\n")[line : line + 1])
    if "\t" in written[: len(written) - len(written.lstrip())]:
        message += "; indent with spaces, not tabs"
    return message


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    def __init__(self, events: Iterator[Any], origin: str) -> None:
        self.events = events
        self.origin = origin
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.aliases: dict[int, Any] = {}
        self.written = 0
        self.aliased = 0

    def error(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self.origin}:{_line(event)}: {cause}")

    def document(self) -> Any:
        tree = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (value := self.value(event, 0)) is not None:
                if tree is not None:
                    raise self.error(event, "a second YAML document starts here; a file holds one")
                tree = value
        return tree

    def value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        if depth > MAX_DEPTH:
            raise self.error(event, _TOO_DEEP)
        if event.tag and not event.tag.removeprefix("tag:yaml.org,2002:").isalpha():
            raise self.error(event, f"the YAML tag {event.tag!r} is not supported")
        before = self.written + self.aliased
        self.written += 1
        value: Any
        if isinstance(event, yaml.MappingStartEvent):
            value = self.mapping(depth)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(depth)
        else:
            value = None if not event.style and event.value in _NULLS else event.value
        if event.anchor:
            self.anchors[event.anchor] = value, self.written + self.aliased - before
        return value

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self.error(event, f"the alias *{event.anchor} has no complete anchor &{event.anchor} before it")
        value, size = self.anchors[event.anchor]
        self.aliases[event.start_mark.index] = value
        self.aliased += size
        if self.aliased > MAX_ALIASED_VALUES:
            raise self.error(event, f"aliases expand to more than the limit of {MAX_ALIASED_VALUES:,} values")
        return value

    def sequence(self, depth: int) -> Items:
        items = Items()
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.lines[len(items)] = _line(event)
            items.append(self.value(event, depth + 1))
        return items

    def mapping(self, depth: int) -> Map:
        entries = Map()
        merged: list[Map] = []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.value(event, depth + 1)
            if not isinstance(key, str):
                raise self.error(event, "a key must be a name or a number")
            key = key.strip()
            value = self.value(next(self.events), depth + 1)
            if key == "<<":
                merged += value if isinstance(value, list) else [value]
                if not all(isinstance(source, Map) for source in merged):
                    raise self.error(event, "<< merges maps only")
            elif key in entries:
                raise self.error(event, f"repeated key {key!r}, first given on line {entries.lines[key]}")
            else:
                entries[key], entries.lines[key] = value, _line(event)
        for source in merged:
            for key in source.keys() - entries.keys():
                entries.lines[key] = source.lines[key]
            entries.update({key: value for key, value in source.items() if key not in entries})
        return entries
