"""A YAML file under validation: errors about its entries come out with file, line and key."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from thermocorr.errors import EntryError, InputError, KeyPath
from thermocorr.files import yaml_tree
from thermocorr.files.text import read_text

MAX_MEGABYTES = 64


@dataclass(frozen=True)
class Document:
    origin: str
    tree: dict[str, Any]

    @classmethod
    def read(cls, path: Path, newest_format: int) -> Self:
        return cls.parse(read_text(path, MAX_MEGABYTES), str(path), newest_format)

    @classmethod
    def parse(cls, text: str, origin: str, newest_format: int) -> Self:
        tree = yaml_tree.parse(text, origin)
        if not isinstance(tree, dict):
            raise InputError(f"{origin}: {'the file is empty' if tree is None else 'expected lines of `key: value`'}")
        return cls.of(tree, origin, newest_format)

    @classmethod
    def of(cls, tree: dict[str, Any], origin: str, newest_format: int) -> Self:
        document = cls(origin, tree)
        version = str(tree.get("format", 1)).strip().removesuffix(".0")
        if version not in map(str, range(1, newest_format + 1)):
            advice = "; upgrade thermocorr" if version.isdigit() and version != "0" else ""
            cause = f"this release reads format {newest_format} and earlier, not {version[:20]!r}{advice}"
            raise document.locate(EntryError(("format",), cause))
        return document

    def locate(self, error: EntryError) -> InputError:
        if not isinstance(self.tree, yaml_tree.Map):  # a dictionary has no lines
            return InputError(f"{self.origin}: {error}")
        node: Any = self.tree
        line = 1
        for key in error.path:
            if key not in getattr(node, "lines", ()):
                break
            line, node = node.lines[key], node[key]
        return InputError(f"{self.origin}:{line}: {error}")

    @contextmanager
    def locating(self) -> Iterator[None]:
        try:
            yield
        except EntryError as error:
            raise self.locate(error) from None


@contextmanager
def under(*prefix: str | int) -> Iterator[None]:
    """Place any input error of the block below these keys."""
    try:
        yield
    except EntryError as error:
        raise EntryError((*prefix, *error.path), error.cause) from None
    except InputError as error:
        path: KeyPath = prefix
        raise EntryError(path, str(error)) from None
