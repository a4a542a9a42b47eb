"""Each label from 1 to m is used exactly once. As m labels differ in that range, this is the pigeonhole principle."""

from proofcheck.theory import define, define_member, lemma, notable, section

section("Every label is used", offered=False)

define_member(
    "vertex(n) = n", "The vertex with index n: u_0..u_k, and then the other leaves.", on="0 <= n <= m", of="u"
)
define("nth_label(n) = edge_label(vertex(n))", "The label of the edge that vertex n names.", on="1 <= n <= m")
define(
    "labeled_among(t, n) = if n = 0 then 0 else if nth_label(n) = t then n else labeled_among(t, n - 1)",
    "Which of the first n edges has the label t, or 0 if none has.",
    on="0 <= t <= m and 0 <= n <= m",
)
define(
    "labels_up_to(t, n) = if n = 0 then 0 else labels_up_to(t, n - 1) + (if nth_label(n) <= t then 1 else 0)",
    "How many of the first n edges have a label of t or less.",
    on="0 <= t <= m and 0 <= n <= m",
)
define(
    "sum_up_to(t, n) = if n = 0 then 0 else sum_up_to(t, n - 1) + (if nth_label(n) <= t then nth_label(n) else 0)",
    "The sum of those labels.",
    on="0 <= t <= m and 0 <= n <= m",
)
define(
    "label_total(n) = if n = 0 then 0 else label_total(n - 1) + nth_label(n)",
    "The sum of the labels of the first n edges. The path edges come first.",
    on="0 <= n <= m",
)

lemma(
    "nth-labels-differ",
    "The labels, taken by the number of their edge, are different and in range.",
    "forall a, b: 1 <= a <= m and 1 <= b <= m => 1 <= nth_label(a) <= m and (a != b => nth_label(a) != nth_label(b))",
    by=["nth_label", "vertex", "labels-bijective at u = vertex(a), v = vertex(b)"],
)
lemma(
    "one-more-label",
    "Raising t by one counts one more edge if the search finds one, and none if not.",
    "forall t, n: 1 <= t <= m and 0 <= n <= m => if labeled_among(t, n) = 0"
    " then labels_up_to(t, n) = labels_up_to(t - 1, n) and sum_up_to(t, n) = sum_up_to(t - 1, n)"
    " else labels_up_to(t, n) = labels_up_to(t - 1, n) + 1 and sum_up_to(t, n) = sum_up_to(t - 1, n) + t"
    " and 0 < labeled_among(t, n) <= n and nth_label(labeled_among(t, n)) = t",
    by=["labeled_among", "labels_up_to", "sum_up_to", "nth-labels-differ at a = n + 1, b = labeled_among(t, n)"],
    induction="n",
)
lemma(
    "all-labels",
    "No label is 0 or less, and all are m or less.",
    "forall n: 0 <= n <= m => labels_up_to(0, n) = 0 and sum_up_to(0, n) = 0"
    " and labels_up_to(m, n) = n and sum_up_to(m, n) = label_total(n)",
    by=["labels_up_to", "sum_up_to", "label_total", "nth-labels-differ at a = n + 1, b = n + 1"],
    induction="n",
)
lemma(
    "few-labels-at-the-ends",
    "At most t edges have one of the t lowest labels, and at most t one of the t highest.",
    "forall t: 0 <= t <= m => labels_up_to(t, m) <= t and labels_up_to(m - t, m) >= m - t",
    by=["one-more-label at t = t + 1, n = m", "one-more-label at t = m - t, n = m", "all-labels at n = m"],
    induction="t",
)
lemma(
    "label-search",
    "So the search for a label never fails.",
    "forall t: 1 <= t <= m => 0 < labeled_among(t, m) <= m and nth_label(labeled_among(t, m)) = t",
    by=[
        "one-more-label at n = m",
        "few-labels-at-the-ends at t = t - 1",
        "few-labels-at-the-ends at t = m - t",
    ],
)
lemma(
    "low-labels-sum",
    "The labels up to t add up as 1 + 2 + ... + t does.",
    "forall t: 0 <= t <= m => 2*sum_up_to(t, m) = t*(t + 1)",
    by=["one-more-label at t = t + 1, n = m", "label-search at t = t + 1", "all-labels at n = m"],
    induction="t",
)

section("Every label is used")

define_member("labeled(t) = labeled_among(t, m)", "The vertex that names the edge labeled t.", on="1 <= t <= m", of="u")
lemma(
    "every-label-taken",
    "Each number from 1 to m is the label of an edge.",
    "forall t: 1 <= t <= m => 0 < index(labeled(t)) <= m and edge_label(labeled(t)) = t",
    by=["labeled", "label-search", "nth_label", "vertex"],
)
lemma(
    "every-label-once",
    "Each label from 1 to m is used exactly once, so the labeling is a bijection.",
    "forall t: 1 <= t <= m => count(u: u != 0 and edge_label(u) = t) = 1",
    by=["every-label-taken at t = t", "labels-bijective", "path-fits"],
    where="Steps 1 to 7",
    tacit=True,
)
lemma(
    "labels-total",
    "All labels together add up to m(m + 1)/2.",
    "2*label_total(m) = m*(m + 1)",
    by=["low-labels-sum at t = m", "all-labels at n = m", "size"],
)

notable("vertex(k + 1)", "labeled(1)", "labeled(m)", "labeled(t)", "host(vertex(k + 1))")
