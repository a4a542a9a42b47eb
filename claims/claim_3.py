"""Claim 3: there are few light vertices."""

from proofcheck.theory import attained, lemma, section

section("Claim 3")

lemma(
    "small-path-sums",
    "After u_0, a path sum below m is one of k2 + 1, ..., k2 + k1 - 1.",
    "i >= 1 and s_P(i) < m => k2 + 1 <= s_P(i) <= k2 + k1 - 1",
    by=["path-sums", "path-length", "claim-1"],
    where="Claim 3, the list of sums",
)
lemma(
    "small-path-sums-occur",
    "Each number on that list is a path sum.",
    "forall t: k2 + 1 <= t <= m - 1 => s_P(m + k1 + 1 - t) = t",
    by=["path-sums", "path-length", "claim-1"],
    where="Claim 3, the list of sums",
)
lemma(
    "small-path-sums-end",
    "That list ends just below m.",
    "k2 + k1 - 1 = m - 1",
    by=["claim-1"],
    where="Claim 3, the list of sums",
    algebra=True,
)
lemma(
    "path-sums-distinct",
    "After u_0, path sums fall, so no two are equal.",
    "1 <= i < j => s_P(i) > s_P(j)",
    by=["path-sums"],
    where="Claim 3, the count",
    tacit=True,
)
lemma(
    "light-count",
    "Each light vertex up to u_i uses up its own sum between s_P(i) and m - 1.",
    "lights_before(i + 1) <= (if i = 0 then 0 else max(0, m - s_P(i)))",
    by=["lights_before", "lights_before at n = 0", "light-vertex", "path-sums-distinct"],
    induction="i",
    tacit=True,
    where="Claim 3, the count",
)
lemma(
    "claim-3",
    "There are fewer than k1 light vertices. Each has its own path sum below m, and after u_0, which is not light,"
    " only k1 - 1 such sums occur.",
    "n_l <= k1 - 1",
    by=["n_l", "light-count at i = k", "small-path-sums", "small-path-sums-end", "cut-points", "path-length"],
    where="Claim 3",
    main=True,
)
attained("claim-3", "n_l > 0 and n_l = k1 - 1")
