"""What each of the seven steps does, and why. The page and the terminal both teach from this."""

from typing import NamedTuple


class Lesson(NamedTuple):
    title: str
    rule: str
    why: str


LESSONS = (
    Lesson(
        "Split the labels",
        "Cut the labels at k1 = ceil((m - r + 1)/2) and k2 = ceil((m + r)/2) - 1, into L1 = [1, k1],"
        " L2 = [k1 + 1, k2] and L3 = [k2 + 1, m].",
        "L1 and L3 together have just enough labels for the path. That leaves the middle ones, L2, for the other edges,"
        " and so gives the leaves the middle weights.",
    ),
    Lesson(
        "Label the path",
        "Take small and large labels in turn, counting both down: k1, m, k1 - 1, m - 1, ...",
        "The sum of two neighbouring labels then falls by one at each vertex, so no two are equal, while their"
        " difference is always k2 or k2 + 1.",
    ),
    Lesson(
        "Find the light and heavy vertices",
        "A vertex is light if its path labels add up to less than m and it has exactly one other edge. Any other inner"
        " vertex is heavy: bare if it has no edge off the path, and loaded if it has some.",
        "One more label might not lift such a small sum above all the bare vertices. So a light vertex is sent to the"
        " bottom of the number line instead.",
    ),
    Lesson(
        "Orient the path",
        "Start away from u_0. Go straight on at a light vertex, and turn round at a heavy one.",
        "Going straight on takes one label from the other, and turning adds them up.",
    ),
    Lesson(
        "Orient the other edges",
        "Point each one against the path's sum at a light vertex, and with it at a heavy vertex.",
        "Whatever labels these edges get, they make a light vertex lighter and a loaded vertex heavier.",
    ),
    Lesson(
        "Label the light edges",
        "Sort the light vertices by their weight so far, and give their edges k2, k2 - 1 and so on.",
        "Each label nearly cancels a path weight of k2 or k2 + 1. Less is taken off each time, so the light weights"
        " rise strictly, and they stay below k1.",
    ),
    Lesson(
        "Label the heavy edges",
        "At each loaded vertex, label all of its other edges but one as you like. Then sort those vertices by their"
        " weight so far, and give them what is left, smallest first.",
        "Rising labels added to sorted weights break every tie, and overturn no order.",
    ),
)
