"""Theorem 1."""

from proofcheck.theory import lemma, section

section("Theorem 1")
PLAN = "Paragraph after Claim 3"

lemma(
    "four-classes",
    "Every vertex is a leaf, or is on the path and light, bare or loaded.",
    "if leaf(v) then not light(v) and not heavy(v)"
    " else on_path(v) and (if light(v) then not heavy(v) else heavy(v) and (bare(v) <=> not loaded(v)))",
    by=["leaf", "deg", "light", "heavy", "bare", "loaded", "on_path", "non-path-edges"],
    where=PLAN,
    tacit=True,
)
lemma(
    "ranges-disjoint",
    "The four classes lie one after another on the number line: light, leaf, bare, loaded. So vertices of different"
    " classes have different weights.",
    "light(u) and not light(v) or leaf(u) and heavy(v) or bare(u) and loaded(v) => w(u) < w(v)",
    by=[
        "light-range",
        "leaf-range",
        "bare-range",
        "loaded-range",
        "four-classes",
        "loaded",
        "on_path",
        "cut-points",
        "claim-1",
    ],
    where=PLAN,
    main=True,
)
lemma(
    "weights-distinct",
    "No two vertices have the same weight, whether or not they are of one class.",
    "u != v => w(u) != w(v)",
    by=[
        "light-distinct",
        "leaf-distinct",
        "bare-distinct",
        "loaded-distinct",
        "ranges-disjoint",
        "four-classes",
        "on_path",
    ],
    where=PLAN,
)
lemma(
    "theorem-1",
    "The labeling is antimagic, for every caterpillar and every choice. Two vertices with the same oriented sum would"
    " have the same weight, and weights differ both within each class and between classes.",
    "u != v => os(u) != os(v)",
    by=["weights-distinct", "w"],
    where="Theorem 1",
    main=True,
)
