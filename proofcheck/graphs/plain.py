"""A graph as it was given, before anything is known about it."""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from proofcheck.errors import BadInput, Captioned, clipped, mention
from proofcheck.graphs import direction
from proofcheck.graphs.caterpillar import MAX_EDGES, Array, check_size
from proofcheck.graphs.verifier import LabeledDigraph, whole_numbers


def quoted(name: object) -> str:
    """A user's name for a vertex, fit for a message."""
    if isinstance(name, Captioned):
        return clipped(mention(name), 90)
    text = clipped(str(name), 40)
    return text if re.fullmatch(r"[\w.#-]+", text) else repr(text)


def is_caption(name: str) -> bool:
    """Whether a field of this name, such as xlabel, may be what is written on an edge."""
    return bool(re.fullmatch(r"(?i)(?!source|target|from|to|node|vertex).*label|(?:.*\.)?(?:text|caption)", name))


def _folded(name: str) -> str:
    return name.lower() if name.isascii() else unicodedata.normalize("NFC", name.casefold())


class PlainGraph:
    """Vertices are numbered in the order of their first mention. Loops and repeated edges are kept."""

    def __init__(self, directed: bool | None = None, unit: str = "line") -> None:
        self.directed = directed  # None if the format does not say
        self.doubt = ""  # in words, what in the file keeps it from being verified
        self.unit = unit  # what `places` count
        self.numbers: dict[Hashable, int] = {}
        self.ends, self.places = array("q"), array("q")
        self.labels: list[Any] = []
        self.hint = ""  # a likely cause, should the graph fall apart
        self.remarks: list[str] = []  # guesses that the user may want to overrule
        self.columns = ""  # in words, where in a table the arcs and their labels were read
        self.attributes: set[str] = set()  # those that labels were taken from

    @classmethod
    def from_networkx(cls, source: Any) -> PlainGraph:
        """Its vertices and edges alone."""
        graph = cls(source.is_directed(), unit="edge")
        for name in source:
            graph.vertex(name)
        for tail, head in source.edges():
            graph.edge(tail, head)
        return graph

    def vertex(self, name: Hashable) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def edge(self, tail: Hashable, head: Hashable, label: Any = None, place: int = 0) -> None:
        numbers = self.numbers
        self.ends.append(numbers.setdefault(tail, len(numbers)))
        self.ends.append(numbers.setdefault(head, len(numbers)))
        self.labels.append(label)
        self.places.append(place or len(self.labels))
        if len(self.labels) > MAX_EDGES:
            check_size(len(self.labels))

    def edges(self, ends: Iterable[Hashable], labels: list[Any], places: Iterable[int]) -> None:
        """Many at once, which is far quicker. In `ends`, tails and heads take turns."""
        check_size(len(self.labels) + len(labels))
        numbers = self.numbers
        self.ends.extend([numbers.setdefault(name, len(numbers)) for name in ends])
        self.labels += labels
        self.places.extend(places)

    def point(self, e: int, at_tail: bool, at_head: bool) -> None:
        """Give an edge the direction that its arrowheads show."""
        if at_tail == at_head:
            self.directed = False
        elif at_tail:
            self.ends[2 * e], self.ends[2 * e + 1] = self.ends[2 * e + 1], self.ends[2 * e]

    def heed(self, fields: Iterable[direction.Field], of_graph: bool = False) -> None:
        """Take in what these fields, of some edges or of the whole graph, say about direction."""
        if self.directed is False:
            return
        directed, against = direction.judged(fields, bool(self.directed))
        if against:
            name, value = against
            self.directed = False
            self.doubt = (
                f"This graph may have undirected edges: {quoted(name)} is"
                f" {'empty' if value in (None, '') else quoted(value)}, which we do not know to mean directed."
                " Mend that field, or rename it if it means something else."
            )
        elif directed and of_graph:
            self.directed = True

    def read_attributes(self, attributes: Mapping[str, Any]) -> Any:
        """Heeds an edge's attributes, and gives its label, or else its weight. `data.label` counts as `label`."""
        self.heed(direction.fields_in(attributes))
        given = [(str(name), value) for name, value in attributes.items() if value is not None and str(value)]
        for word in ("label", "weight"):
            if found := [(name, value) for name, value in given if name.lower().rpartition(".")[2] == word]:
                first, label = found[0]
                for name, value in found[1:] + [field for field in given if word == "weight" and is_caption(field[0])]:
                    if str(value).strip().removesuffix(".0") != str(label).strip().removesuffix(".0"):
                        self.doubt = self.doubt or (
                            f"{quoted(first)} and {quoted(name)} differ, and may both be the labels."
                            " Call the one attribute that holds them 'label'."
                        )
                self.attributes.add(word)
                return label
        return None

    def lookalikes(self) -> tuple[str, str] | None:
        """Two names that differ only by case, or by how an accent is stored."""
        seen: dict[str, str] = {}
        names = [name for name in self.numbers if isinstance(name, str)]
        letters = " ".join(names)
        if len(names) == len(self.numbers) and _folded(letters) != letters:
            for name in names:
                if (first := seen.setdefault(_folded(name), name)) != name:
                    return first, name
        return None

    @property
    def pairs(self) -> Array:
        return np.array(self.ends, np.int64).reshape(-1, 2)

    def place(self, e: int) -> str:
        return f"{self.unit} {self.places[e]}"

    def labeled(self) -> LabeledDigraph:
        if not self.labels:
            raise BadInput("There are no arcs. Give one a line: from, to and label.")
        if self.doubt:
            raise BadInput(self.doubt)
        if self.directed is False:
            raise BadInput("This graph has undirected edges. Oriented sums need a direction on each, as in 'a -> b 1'.")
        pairs, labels = self.pairs, [self._whole(e, label) for e, label in enumerate(self.labels)]
        if len(self.attributes) > 1:
            raise BadInput("Some arcs have a label and others only a weight. Give every arc a label.")
        return LabeledDigraph(list(self.numbers), pairs[:, 0], pairs[:, 1], whole_numbers(labels))

    def _whole(self, e: int, label: Any) -> int:
        text = unicodedata.normalize("NFKC", str(label)).strip().replace("−", "-")
        # 4.0 is how spreadsheets write 4, but 4.000 may be four thousand.
        if match := re.fullmatch(r"([-+]?[0-9]{1,100})(?:[.,](?:00?|0{4,}))?", text):
            return int(match[1])
        if re.fullmatch(r"[0-9](?:\.[0-9]{1,30})?[eE]\+?[0-9]{1,2}", text) and Fraction(text).denominator == 1:
            return int(Fraction(text))  # as numpy.savetxt writes it
        names = list(self.numbers)
        arc = f"The arc {quoted(names[self.ends[2 * e]])} -> {quoted(names[self.ends[2 * e + 1]])} ({self.place(e)})"
        if label is None or not text:
            raise BadInput(f"{arc} has no label. Give each arc a whole number, as a third column or as 'label'.")
        raise BadInput(f"{arc} has the label {quoted(text)}. A label is a whole number, in plain digits.")
