"""Finding the partitions in a folder, and the label file that belongs to each."""

from __future__ import annotations

import posixpath
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from ..core.errors import SmpError
from .finding import Source, first_few, list_files
from .kinds import Kind, could_hold_labels, kind_of
from .naming import LABEL_WORDS, parse_result_name, split_extension, words

#: Words by which data sets tell a graph's file from its labels': network.dat, com-dblp.ungraph.txt.
_FILLERS = LABEL_WORDS | {"network", "graph", "ungraph", "edges", "edgelist", "nodes", "node", "all", "top"}


def find_partitions(arguments: Sequence[str]) -> list[Source]:
    """The results of detect among these files and folders; where there are none, other tools' partitions."""
    files = [(source, kind_of(source.path)) for source in list_files(arguments, recursive=True)]
    own = any(kind is Kind.PARTITION for _, kind in files)
    found = [
        source
        for source, kind in files
        if kind is Kind.PARTITION
        or (source.path in arguments and kind is not Kind.REPORT)
        or (not own and _holds_labels(source.path, kind))
    ]
    if not found:
        raise SmpError(f"No partitions in {first_few(arguments)}. Make them with smp detect --out-dir.")
    return found


def graph_name(partition: Source) -> str:
    """The name of the graph that a batch made this partition from; else the partition's own."""
    result = parse_result_name(partition.name)
    return result[0] if result else partition.name.removesuffix(".json")


def pair_labels(partitions: Sequence[Source], folder: str) -> dict[Source, list[Source]]:
    """For each partition, the label files in `folder` that match it best. More than one is a doubt."""
    scored = {source.path for source in partitions}
    kinds = {source: kind_of(source.path) for source in list_files([folder], recursive=True)}
    free = [one for one, kind in kinds.items() if one.path not in scored and _holds_labels(one.path, kind)]
    graphs = sorted({graph_name(source) for source in partitions})
    # A tree's edges list each node once, as labels do. A file with a graph's very name may be that graph.
    namesakes = {source.name: [source] for source in free if kinds[source] is Kind.GRAPH}
    namesakes = {graph: namesakes[graph] for graph in graphs if graph in namesakes}
    free = [source for source in free if source.name not in namesakes]
    matches: dict[str, list[Source]] = {}
    for graph_key, label_keys, needs_one_graph in _RULES:
        offered: dict[Hashable, list[Source]] = defaultdict(list)
        for source in free:
            for key in label_keys(source.name):
                offered[key].append(source)
        claims = Counter(map(graph_key, graphs))
        for graph in graphs:
            key = graph_key(graph)
            if graph not in matches and key in offered and (claims[key] == 1 or not needs_one_graph):
                matches[graph] = offered[key]
        taken = {source for sources in matches.values() for source in sources}
        free = [source for source in free if source not in taken]
    matches = namesakes | matches
    return {source: matches.get(graph_name(source), []) for source in partitions}


def _holds_labels(path: str, kind: Kind) -> bool:
    return kind is Kind.LABELS or (kind is Kind.GRAPH and could_hold_labels(path))


def _stem(name: str) -> str:
    return split_extension(name)[0]


def _subjects(name: str) -> set[str]:
    """What a label file may be named after: a/x_truth.txt gives a/x_truth and a/x."""
    folder, stem = posixpath.split(_stem(name))
    stems = {stem}
    for position, character in enumerate(stem):
        if character in "._- ":
            before, after = stem[:position], stem[position + 1 :]
            stems.update(rest for rest, tag in [(before, after), (after, before)] if _is_tag(tag))
    return {posixpath.join(folder, subject) for subject in stems}


def _is_tag(text: str) -> bool:
    return bool(words(text)) and LABEL_WORDS.issuperset(words(text))


def _gist(name: str) -> tuple[str, ...]:
    folder, stem = posixpath.split(_stem(name).replace(".top5000.", "."))
    return folder, *(word for word in words(stem) if word not in _FILLERS)


#: From the surest rule to the loosest: a graph's key, a label file's keys, and whether the rule holds only
#: when no other graph has that key.
_RULES: list[tuple[Callable[[str], Hashable], Callable[[str], set], bool]] = [
    # a.gml and a.gml.labels.csv
    (lambda graph: graph, _subjects, False),
    # a.gml and a.labels.csv, a_truth.txt or a.csv
    (_stem, _subjects, False),
    # network.dat and community.dat
    (_gist, lambda name: {_gist(name)}, True),
    # set/a.gml, and a.labels.csv at the top of a flat folder
    (lambda graph: posixpath.basename(_stem(graph)), _subjects, True),
    # a folder's only graph, and labels.csv
    (posixpath.dirname, lambda name: set(_gist(name)) if len(_gist(name)) == 1 else set(), True),
]
