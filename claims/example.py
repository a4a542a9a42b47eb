"""The worked example: every number in Figure 2 and in the paragraph about it."""

from proofcheck.theory import Choices, example, section

section("The example")


def figure_2(id: str, about: str, statement: str, where: str = "Example") -> None:
    example(id, about, statement, on="4,0,0,2,0,1,3", choices=Choices(random_labels=[7, 9, 5, 10]), where=where)


figure_2(
    "example-size",
    "The longest path has an even length, so P is all of it.",
    "m = 16 and r = 10 and m - r + 2 = 8 and k = 8",
)
figure_2(
    "example-step-1", "L1 = [1, 4], L2 = [5, 12], L3 = [13, 16].", "k1 = 4 and k1 + 1 = 5 and k2 = 12 and k2 + 1 = 13"
)
figure_2(
    "example-step-2",
    "The path labels.",
    "phi(0) = 4 and phi(1) = 16 and phi(2) = 3 and phi(3) = 15"
    " and phi(4) = 2 and phi(5) = 14 and phi(6) = 1 and phi(7) = 13",
    "Figure 2",
)
figure_2(
    "example-step-3",
    "Only u_6 is light, and the other inner vertices are heavy.",
    "(light(i) <=> i = 6) and (heavy(i) <=> 0 < i < 8 and i != 6)",
)
figure_2("example-light-sum", "The path sum of the light vertex.", "s_P(6) = 15 and 15 < m")
figure_2(
    "example-step-4",
    "The directions of the path edges.",
    "i < k => (forward(i) <=> i = 0 or i = 2 or i = 4 or i = 7)",
    "Figure 2",
)
figure_2(
    "example-step-5",
    "The directions of the other edges.",
    "inward(1, 0) and inward(1, 1) and inward(1, 2) and not inward(4, 0) and not inward(4, 1)"
    " and inward(6, 0) and not inward(7, 0) and not inward(7, 1)",
    "Figure 2",
)
figure_2("example-step-6", "The light edge takes the largest label of L2.", "phi(6, 0) = 12 and 12 = k2")
figure_2(
    "example-random-labels",
    "Four heavy edges are labeled freely, and one waits at each of u_1, u_4 and u_7.",
    "phi(1, 0) = 7 and phi(1, 1) = 9 and phi(4, 0) = 5 and phi(7, 0) = 10 and m - k - n_l - n_h = 4"
    " and (loaded(i) <=> i = 1 or i = 4 or i = 7)",
)
figure_2("example-partial-weights", "The partial weights.", "w'(4) = 22 and w'(7) = 24 and w'(1) = 36")
figure_2(
    "example-last-labels",
    "The remaining labels go in the order of the partial weights, and the weights rise in that order.",
    "phi(4, last(4)) = 6 and phi(7, last(7)) = 8 and phi(1, last(1)) = 11 and w(4) < w(7) < w(1)",
)
figure_2(
    "example-path-sums",
    "The oriented sums along the path.",
    "os(0) = -4 and os(1) = 47 and os(2) = -19 and os(3) = 18 and os(4) = -28"
    " and os(5) = 16 and os(6) = -1 and os(7) = -32 and os(8) = 13",
    "Figure 2",
)
figure_2(
    "example-leaf-sums",
    "The oriented sums of the other leaves, from left to right.",
    "not on_path(v) => os(v) = (if host(v) = 1 then -7 - 2*slot(v) else if host(v) = 4 then 5 + slot(v)"
    " else if host(v) = 6 then -12 else 10 - 2*slot(v))",
    "Figure 2",
)
