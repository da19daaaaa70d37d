"""Changing single values of a YAML text in place, so that its comments and layout stay as they are."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import yaml

from thermocorr.errors import KeyPath
from thermocorr.files import yaml_tree

_PLAIN = re.compile(r"-?[\w.][\w./+-]*")
_UNPRINTABLE = re.compile(r"[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")  # in YAML, though not in JSON
_Edit = tuple[int, int, str]  # start, end, new source


class _Place(NamedTuple):
    path: KeyPath  # merge keys are left out, so that a merged entry has the path under which it is read
    merged: bool
    event: Any


def set_scalars(text: str, values: Mapping[KeyPath, str]) -> str:
    """`values` are YAML source. A key that its map lacks is added.

    Aliases that lead into or out of an edited place are written out first, so that nothing else changes with it.
    """
    touched = {path[:length] for path in values for length in range(1, len(path) + 1)}
    text = _apply(text, _entangled_aliases(text, touched))
    places: dict[KeyPath, Any] = {}
    for place in sorted(_places(text), key=lambda place: place.merged):
        if place.path in touched:
            places.setdefault(place.path, place.event)
    return _apply(text, [_edit(text, places, path, source) for path, source in values.items()])


def _edit(text: str, places: Mapping[KeyPath, Any], path: KeyPath, source: str) -> _Edit:
    if (event := places.get(path)) is not None:
        if event.anchor:
            source = f"&{event.anchor} {source}"
        elif not event.value:
            source = f" {source}"  # an empty value starts right at the colon
        return event.start_mark.index, event.end_mark.index, source
    parent = places[path[:-1]]
    opening = parent.end_mark.index
    separator = ", " if parent.flow_style else "\n" + " " * (opening - text.rfind("\n", 0, opening) - 1)
    return opening, opening, f"{path[-1]}: {source}{separator}"


def _entangled_aliases(text: str, touched: set[KeyPath]) -> list[_Edit]:
    spans = []
    origins: dict[str, _Place] = {}
    for place in _places(text):
        anchor, start, end = place.event.anchor, place.event.start_mark.index, place.event.end_mark.index
        if not isinstance(place.event, yaml.AliasEvent):
            origins[anchor] = place
        elif place.path in touched or origins[anchor].path in touched:
            spans.append((start, end))
    values = yaml_tree.alias_values(text) if spans else {}
    return [(start, end, as_yaml(values[start])) for start, end in spans]


def as_yaml(value: Any) -> str:
    """As YAML source on one line, quoted only where it must be."""
    if isinstance(value, dict):
        return f"{{{', '.join(f'{as_yaml(key)}: {as_yaml(item)}' for key, item in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_yaml, value))}]"
    plain = isinstance(value, str) and _PLAIN.fullmatch(value) and value.lower() != "null"
    return str(value) if plain else _UNPRINTABLE.sub(_escaped, json.dumps(value, ensure_ascii=False))


def _escaped(character: re.Match[str]) -> str:
    return f"\\u{ord(character[0]):04x}"


def as_document(tree: Mapping[str, Any], width: float = math.inf) -> str:
    """As YAML source with a line for each entry of each top-level map or list, and of any other that is wider."""
    return "".join(f"{line}\n" for line in _lines(tree, "", width))


def _lines(tree: Mapping[str, Any], indent: str, width: float) -> Iterator[str]:
    for key, value in tree.items():
        head = f"{indent}{as_yaml(key)}:"
        line = f"{head} {as_yaml(value)}"
        if not value or not isinstance(value, dict | list) or (indent and len(line) <= width):
            yield line
        elif isinstance(value, dict):
            yield from (head, *_lines(value, f"{indent}  ", width))
        else:
            yield from (head, *(f"{indent}  - {as_yaml(item)}" for item in value))


def _places(text: str) -> Iterator[_Place]:
    events = yaml.parse(text, yaml_tree.LOADER)

    def walk(event: Any, path: KeyPath, merged: bool, in_merge_list: bool = False) -> Iterator[_Place]:
        yield _Place(path, merged, event)
        if isinstance(event, yaml.SequenceStartEvent):
            for index, item in enumerate(events):
                if isinstance(item, yaml.SequenceEndEvent):
                    return
                yield from walk(item, path if in_merge_list else (*path, index), merged)
        elif isinstance(event, yaml.MappingStartEvent):
            while not isinstance(key := next(events), yaml.MappingEndEvent):
                name = getattr(key, "value", "").strip()
                merge = name == "<<"
                yield from walk(next(events), path if merge else (*path, name), merged or merge, merge)

    for event in events:
        if isinstance(event, yaml.NodeEvent):
            yield from walk(event, (), False)


def _apply(text: str, edits: list[_Edit]) -> str:
    pieces, position = [], 0
    for start, end, source in sorted(edits):
        pieces += [text[position:start], source]
        position = end
    return "".join([*pieces, text[position:]])
