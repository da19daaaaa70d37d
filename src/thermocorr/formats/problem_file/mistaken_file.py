"""Recognising another tool's model where a problem file was expected."""

import re
from pathlib import Path

from thermocorr.errors import InputError
from thermocorr.files.text import detect_encoding

_HEAD_BYTES = 2**18
_MARKS = {
    "an ESATAN result file": re.compile(r"\A.HDF\r\n"),
    "an ESATAN model": re.compile(r"^[ \t]*\$(MODEL|NODES|CONDUCTORS|INCLUDE)\b", re.IGNORECASE | re.MULTILINE),
    "a SINDA model": re.compile(r"^(HEADER +\w[^:\n]*|INSERT +[^:\s].*|[ \t]*BCD +\d.*)$", re.I | re.MULTILINE),
}


def refuse_other_tools_model(path: Path) -> None:
    if path.suffix.lower() in (".yaml", ".yml", ".json") or not path.is_file():
        return
    try:
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
    except OSError:
        return  # whoever reads the file says why it cannot be read
    text = head.decode("latin-1" if head.startswith(b"\x89") else detect_encoding(head), "replace")
    if re.search(r"""^["']?(cases|kind)["']? *:""", text, re.MULTILINE):
        return
    for kind, mark in _MARKS.items():
        if mark.search(text):
            given, out = (f'"{name}"' if " " in str(name) else name for name in (path, path.with_suffix(".yaml")))
            remedy = f"make one from it with `thermocorr import {given} --out {out}`"
            raise InputError(f"{path}: is {kind}, not a problem file; {remedy}")
