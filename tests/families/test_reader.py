import pytest

from proofcheck.families.family import Reads
from proofcheck.families.reader import parse_families, read_families
from proofcheck.families.search import Family
from tests.families.conftest import PATH, SPOKES


def member(claim, *parameters):
    built = Family(claim).built([parameters], Reads.EDGE_LABELS, 10**6).members
    return {built.text(item): label for item, (label, _) in built.labels.items()}


def indices_meeting(conditions, n):
    (claim,) = parse_families(f"graph g(n)\nvertices u(i) for {conditions}\nclaim a: g is antimagic", "a.family")
    return sorted(name[2] for name in Family(claim).built([(n,)], Reads.NOTHING, 10**6).members.names)


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ("i = 1, ..., n", [1, 2, 3, 4, 5, 6]),
        ("i = 1, 3, …, n", [1, 3, 5]),
        (r"i = 2, 5, 8, \dots, 2n", [2, 5, 8, 11]),
        ("i = n, n - 2, ..., 1", [2, 4, 6]),
        ("i = 1, 2, n", [1, 2, 6]),
        ("i = 1 or i = n", [1, 6]),
        ("i = 1, ..., n, i odd", [1, 3, 5]),
        ("1 ≤ i ≤ n, n + i is even", [2, 4, 6]),
        ("i in [1, n], i ≡ 0, 3 (mod 4)", [3, 4]),
        (r"1 <= i <= n, i \equiv 1 \pmod{3}", [1, 4]),
        ("1 <= i <= n, i ≢ 1 mod 3, n ≡ 2 (mod 4)", [2, 3, 5, 6]),
        ("1 <= i <= n, i = 0 (mod 3) or i odd", [1, 3, 5, 6]),
        ("i = n/4, ..., n - 2", [2, 3, 4]),
        ("1 <= i <= n, (n + i) mod 3 = 1, 2i mod 4 = 2", [1]),
        ("i = 3, 5, ..., i <= n", [3, 5]),
        ("1 <= i <= n, n = 6, i mod 2 = n mod 4 - 1, i mod 3 = n mod 3", [3]),
        ("n/4 < i < n--1", [2, 3, 4, 5, 6]),
        ("0 < 2i <= n + 1, i > 1 -> i = 3", [1, 3]),
        (r"1 <= i <= \#\{t in [1, n] : odd(t)\} # three", [1, 2, 3]),
        ("1 <= i <= n, n >= 7", []),
    ],
)
def test_conditions_as_papers_write_them(conditions, expected):
    assert indices_meeting(conditions, 6) == expected


SPELLED = """graph wheel(n_1) for n_1 ≥ 3
\tlet s = 2n_1
\tvertices c
\tvertices u_i for i = 1, …, n_1   # the rim
\twhere u_{n_1+1} = u₁
\tedges c — uᵢ, u_i – u_{i+1} for 1 ≤ i ≤ n_1
claim spokes: wheel has an antimagic labeling
\tf(u_i -- u_{i + 1}) = i for 1 ⩽ i ⩽ n_1.
\tf(u_i -- c) = s + 1 − i for i ∈ [1, n_1]
\tso s(c) > s
"""


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_other_spellings_and_encodings_read_the_same(tmp_path, encoding, newline):
    (tmp_path / "a.family").write_text(SPELLED, encoding=encoding, newline=newline)
    assert member(*read_families(tmp_path / "a.family"), 4) == member(*parse_families(SPOKES, "a.family"), 4)


def test_a_list_may_start_at_another_index():
    graph = "graph g\nvertices u(i) for i = 1, ..., 5\nedges u(i) -- u(j) for i = 1, ..., 4, j = i + 1, ..., 5\n"
    (claim,) = parse_families(f"{graph}claim a: g is antimagic", "a.family")
    assert len(Family(claim).built([()], Reads.NOTHING, 10**6).members.edges) == 10


def test_one_name_with_and_without_indices():
    graph = "graph g(n)\nvertices v\nvertices v_{i,j} for 1 <= i < j <= n\nedges v -- v(i, j) for 1 <= i < j <= n\n"
    (claim,) = parse_families(
        f"{graph}claim a: g is antimagic\nf(v -- v(i, j)) = 10i + j for 1 <= i < j <= n", "a.family"
    )
    assert member(claim, 3) == {"v -- v(1, 2)": 12, "v -- v(1, 3)": 13, "v -- v(2, 3)": 23}


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("= i for", "= (i + 1) % n for", "9: column 33", "use 'where'"),
        ("= i for 1 <= i <= n", "= i for 1 <= i", "9: column 7", "no upper bound"),
        ("2n + 1", "2mn + 1", "10: column 19", "For a product, write *"),
        ("2n + 1", "2^n + 1", "10: column 19", "exponent"),
        ("2n + 1", "((n^8)^8)^8 + 1", "10: column 24", "degree 12"),
        ("2n + 1", "s(c) + 1", "10: column 18", "cannot be used here"),
        ("2n + 1", "max(t in [n, 9]: t) + 1", "10: column 18", "max cannot be used here"),
        ("2n + 1", r"\sum_{i=1}^{n} 2 + 1", "10: column 24", "also stands outside"),
        ("2n + 1", "n + i mod 2 + 1", "10: column 24", "unclear what this applies to"),
        ("is antimagic", "is antimagic for n = 0, 3 mod 4", "8: column 47", "unclear what this applies to"),
        ("is antimagic", r"is antimagic for n = 1 \bmod 4", "8: column 44", "unclear what this applies to"),
        ("is antimagic", "is antimagic for n = 0 or n = 3 (mod 4)", "8: column 53", "more than one '='"),
        ("1 <= i <= n\n  where", "i = 2n, ..., n + 1\n  where", "4: column 21", "against its step"),
        ("1 <= i <= n\n  where", "i = n, ..., ceil(n/2)\n  where", "4: column 21", "against its step"),
        ("2n + 1 - i", "i + 1 (mod 2)", "10: column 16", "A label is one number"),
        ("= i for 1 <= i <= n", "= i for 1 <= i, j <= n, j = i - 1", "9: column 39", "for both letters"),
        ("is antimagic", "is antimagic for n = 1 (4)", "8: column 38", "in two ways"),
        ("is antimagic", "is antimagic for n = 1,000", "8: column 38", "in two ways"),
        ("\ngraph", "property p\nexists vertex x: s(x) = 0 => 1 = 2\ngraph", "2: column 27", "how far 'exists'"),
        ("= i for 1 <= i <= n", "= i for 1 <= i <= n ?", "9: column 43", "= i for 1 <= i <= n ?"),
        ("= i for 1 <= i <= n", "= 0 otherwise", "9: column 27", "after 'for'"),
        ("is antimagic", r"is antimagic for n = 0, 3 \text{ mod } 4", "8: column 47", "unclear what this applies to"),
        ("is antimagic", "is antimagic for n = 0(4) or n = 1(4)", "8: column 38", "in two ways"),
        ("= i for 1 <= i <= n", "= i for n <= i, j <= 2n, j = i - 1", "9: column 39", "for both letters"),
        ("1 <= i <= n\n  where", "i = n*n, ..., n + 1\n  where", "4: column 21", "against its step"),
        ("= i for 1 <= i <= n", "= i for 1 <= j <= n, i = j, ..., 1", "9: column 44", "against its step"),
        ("is antimagic", r"is antimagic for n = 2^2 \bmod 8", "8: column 46", "unclear what this applies to"),
        ("= i for 1 <= i <= n", "= i for n >= i, j >= 1, j = i - 1", "9: column 39", "for both letters"),
        ("= i for 1 <= i <= n", "= i for i = n, ..., max(5, n - 3)", "9: column 31", "against its step"),
        ("is antimagic", "is antimagic for n = 9–1", "8: column 38", "a range or a minus"),
        ("2n + 1", "k1 + 1", "10: column 18", "k1 is no parameter"),
        ("f(c -- u(i))", "f(c -> u(i))", "10: column 3", "reads arrows"),
        ("f(c -- u(i))", "f(u(i))", "10: column 3", "reads labels on vertices"),
        ("f(c -- u(i))", "f(c - u(i))", "10: column 7", "Write --"),
        ("f(c -- u(i))", "f(d -- u(i))", "10: column 5", "d is no vertex"),
        ("f(c -- u(i))", "f(c -- u(i, 1))", "10: column 10", "Write u(i)"),
        ("is antimagic", "has an antimagic orientation", "8: column 1", "no edge has an arrow"),
        ("is antimagic", "is antimagik", "8: column 24", "Did you mean antimagic"),
        ("is antimagic", "is antimagic for n = 2k", "8: column 43", "k is no parameter"),
        ("spokes: wheel", "spokes: whel", "8: column 15", "Did you mean wheel"),
        ("spokes:", "spokes", "8: column 1", "claim spokes: wheel is antimagic"),
        ("vertices c\n  vertices", "vertices c,", "3: column 12", "does not use the index i"),
        ("vertices c", "vertex c", "3: column 3", "vertices, edges, where, let"),
        ("vertices c", "vertices c, s(i) for 1 <= i <= n", "3: column 15", "Take another letter"),
        ("vertices c", "vertices c\nlet n = 3", "4: column 5", "already has a meaning"),
        ("edges c --", "edges c ->", "6: column 11", "An arrow goes only"),
        ("1 <= i <= n\n  where", "i = 1, 2, 4, ..., n\n  where", "4: column 21", "no constant step"),
        ("\ngraph", "property p\ngraph", "1: column 1", "needs 1 to"),
        ("\ngraph", "property p\nq\nproperty q\np\ngraph", "1: column 1", "circle"),
        ("\ngraph", "property p\nforall vertex x: f(x) <= n\ngraph", "2: column 26", "sees no names of a graph"),
        ("\ngraph", "property p\nforall vertex x: x = 1\ngraph", "2: column 20", "A vertex is no number"),
        ("\nclaim", "\ngraph wheel\nclaim", "8: column 1", "Line 2 has a graph of this name"),
    ],
)
def test_a_mistake_gets_one_message_with_its_place(run, family_file, old, new, place, words):
    assert old in SPOKES
    run("check", family_file(SPOKES.replace(old, new, 1))).refused(f"a.family:{place}:", words)


def test_limits_and_files_without_claims(run, family_file):
    run("check", family_file(PATH)).refused("no claim")
    run("check", family_file(SPOKES + "f(c -- u(1)) = 2n\n" * 200)).refused("200 lines")
    run("check", family_file(SPOKES + "#" * 1_000_000)).refused("1,000,000 bytes")
    doubling = "".join(f"let a{k + 1} = sum(j in [1, 2]: a{k}) + sum(j in [1, 3]: a{k})\n" for k in range(30))
    run("check", family_file(f"{SPOKES}let a0 = n\n{doubling}")).refused("100 sums")
    run("verify", family_file(SPOKES)).refused("family of graphs")
    run("check", family_file(SPOKES), "spoke").refused("Did you mean spokes")
    run("check", family_file(SPOKES), family_file(SPOKES, "b.family")).refused("both have a claim spokes")
    run("check", family_file(SPOKES), "--change", "no-light").refused("no bearing")


def test_an_absurd_range_is_undecided_at_once(run, family_file):
    text = SPOKES.replace("1 <= i <= n", "1 <= i <= n + 10^30").replace("u(n + 1)", "u(n + 10^30 + 1)")
    ran = run("check", family_file(text.replace("2n + 1", "2n + 2*10^30 + 1")))
    assert ran.status == 3
    assert "1,000,000 edges" in ran.out
