"""What a caterpillar is, and how its vertices are named."""

from proofcheck.theory import declare, define, describe_input, section, variables

section("Setting")
OPENING = "Proof of Theorem 1, first paragraph"

declare("m")
declare("r")
define(
    "k = if (m - r) % 2 = 0 then m - r + 2 else m - r + 1",
    "The path P = (u_0, ..., u_k) is a longest path, cut to an even length.",
    where=OPENING,
)

variables("i j", "path vertex", "0", "k")
# The m + 1 vertices are u_0..u_k and then the other leaves, in the order of the path vertices they hang from.
variables("u v", "vertex", "0", "m", numbered_by="i", subscripted="u")

declare("d(i)")
define(
    "edges_before(n) = if n = 0 then 0 else edges_before(n - 1) + d(n - 1)",
    "The number of non-path edges at the first n path vertices.",
    on="0 <= n <= k + 1",
)

describe_input(
    ("size", "There are m edges and r leaves.", "2 <= r <= m"),
    ("non-path-edges", "u_i has d(i) non-path edges.", "d(i) >= 0"),
    ("first-end", "u_0 is a leaf.", "d(0) = 0"),
    ("last-end", "u_k is a leaf unless the longest path was cut.", "d(k) = 0 <=> (m - r) % 2 = 0"),
    ("all-edges", "Every edge is on the path or hangs from it.", "edges_before(k + 1) = m - k"),
    where=OPENING,
)

define("on_path(v) <=> index(v) <= k", "The vertex is one of u_0..u_k.")
define(
    "host_among(v, n) = if n = 0 then 0"
    " else if k + edges_before(n - 1) < index(v) then n - 1 else host_among(v, n - 1)",
    "The last of the first n path vertices whose leaves start no later than v.",
    on="not on_path(v) and 0 <= n <= k + 1",
)
define("host(v) = host_among(v, k + 1)", "The path vertex that a leaf off the path hangs from.", on="not on_path(v)")
define(
    "slot(v) = index(v) - k - 1 - edges_before(host(v))",
    "Which of its host's non-path edges leads to v, counting from 0.",
    on="not on_path(v)",
)
define(
    "deg(v) = if on_path(v) then (if v = 0 or v = k then 1 else 2) + d(v) else 1",
    "The degree.",
    tex=r"\deg",
)
define("leaf(v) <=> deg(v) = 1", "A leaf is any vertex of degree one.")
