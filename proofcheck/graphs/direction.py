"""The one rule, for every format: a field that states direction must have a value that we know to mean directed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

Field = tuple[str, Any]  # a name and a value

_DIRECTED = r"directed|digraph|directional|oriented|oriente?e|(?:dirigid|orientad)[oa]|dirigit|gerichtet|one_?way"
_UNDIRECTED = (
    r"(?:un|non|not|no|nao|nicht|bi)_?(?:direct|orient|dirig|gericht)[a-z]{0,5}|mutual|symmetric|two_?way"
    r"|[无無]向.?|не(?:ориент|направ)\w*"
)
_FORWARD = rf"{_DIRECTED}|forward|out|outgoing|to|arc|arrow|source_to_target|-*>|→"
_YES, _NO = rf"true|t|yes|y|1|{_FORWARD}", r"false|f|no|n|0|none|"
# By the name of a field, the values that mean "from the first end to the second".
_KNOWN = {
    rf"{_UNDIRECTED}|.*(?:un|non|bi)direct.*|reversed?|backwards?|flipped": _NO,
    rf"{_DIRECTED}|.*(?<!re)directed.*": _YES,
    r"edgedefault|dir|.*direction(?:ality|type)?|orientation|direccion?|richtung|sens": _FORWARD,
    r"arrows?": rf"{_YES}|last|end|middle|to_middle|middle_to",  # vis.js
    r"arrowmode": r"2|-?>",  # igraph, where 1 points back
    r"(?:target|head|to|end)arrow(?:shape)?|arrowhead|markerend": rf"{_YES}|normal|standard|triangle|delta|vee",
    r"(?:source|tail|from|start)arrow(?:shape)?|arrowtail|markerstart": _NO,
}
# Gephi and graphology state direction so, and others anything at all. It counts unless another field states it.
_TYPE = re.compile(r"type?|tipo|tipus|тип|类型").fullmatch
_OTHER_WAY = re.compile(r"mixed|both|none|back(?:wards?)?|reversed?|-+").fullmatch
_SAYS_UNDIRECTED = re.compile(rf"{_UNDIRECTED}|<-+>?|[↔←]").fullmatch
_FILLER = re.compile(r"^(?:is|has|arcs?|default)|edges?(?!default)|links?|(?<!di)graph")
# What is below these is not about edges, or has the names of vertices as its keys.
_ELSEWHERE = {"nodes", "vertices", "layout", "sums", "classes", "bindings", "values", "member"}
MAX_DEPTH = 5


@lru_cache(1024)
def _plain(text: str) -> str:
    """Without case and accents, and with _ between words."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.sub(r"(?<=\w)[\s.,;:-]+(?=\w)", "_", bare.strip().removesuffix(".0"))


@lru_cache(1024)
def _word(name: str) -> str:
    return _FILLER.sub("", re.sub(r"(?<=.)\(.*|[\W_]", "", _plain(name)))


@lru_cache(1024)
def _known_values(name: str) -> str | None:
    return next((values for names, values in _KNOWN.items() if re.fullmatch(names, _word(name))), None)


def states_direction(name: str) -> bool:
    return bool(_known_values(name) or _TYPE(_word(name)))


def is_direction(value: str) -> bool:
    return bool(re.fullmatch(rf"{_DIRECTED}|-+>|→|--", _plain(value)))


def fields_in(data: Any, depth: int = 0) -> Iterator[Field]:
    """Those of nested objects too."""
    if depth > MAX_DEPTH:
        return
    if isinstance(data, list):
        yield from (field for item in data if isinstance(item, dict) for field in fields_in(item, depth + 1))
    for name, value in data.items() if isinstance(data, Mapping) else ():
        if name == "arrows" and isinstance(value, dict):  # vis.js
            on = (end for end, how in value.items() if (how.get("enabled", True) if isinstance(how, dict) else how))
            yield name, ", ".join(map(str, on))
        elif not isinstance(value, dict | list) or _known_values(str(name)):
            yield str(name), value
        elif name not in _ELSEWHERE:
            yield from fields_in(value, depth + 1)


def judged(fields: Iterable[Field], directed: bool) -> tuple[bool, Field | None]:
    """Whether the edges are said to be directed, here or before; and a field that puts this in doubt."""
    typed, unknown_type = False, None
    for name, value in fields:
        known, is_type = _known_values(name), _TYPE(_word(name))
        if not (known or is_type or isinstance(value, str)):
            continue
        text = "" if value is None else _plain(str(value)[:100])
        if known:
            if not re.fullmatch(known, text):
                return False, (name, value)
            directed |= known != _NO
        elif _SAYS_UNDIRECTED(text) or (is_type and _OTHER_WAY(text)):
            return False, (name, value)
        elif is_type and re.fullmatch(_FORWARD, text):
            typed = True
        elif is_type:
            unknown_type = unknown_type or (name, value)
    return directed or typed, None if directed else unknown_type
