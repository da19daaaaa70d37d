"""The descriptions in a problem file, which reports show beside the names."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from thermocorr.formats.problem_file.schema import NodeEntry, ProblemFile


@dataclass(frozen=True)
class Labels:
    """By name, of those that have a description."""

    nodes: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, str] = field(default_factory=dict)
    cases: Mapping[str, str] = field(default_factory=dict)


def labels_of(file: ProblemFile, listed_nodes: Mapping[str, str]) -> Labels:
    """`listed_nodes` has the descriptions from a file of nodes."""
    written = {name: node.description for name, node in file.nodes.items() if isinstance(node, NodeEntry)}
    return Labels(
        {name: text for name, text in {**listed_nodes, **written}.items() if text},
        {name: entry.description for name, entry in file.parameters.items() if entry.description},
        {name: entry.description for name, entry in file.cases.items() if entry.description},
    )
