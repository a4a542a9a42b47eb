"""The claims of Antoni Lozano's "Caterpillars Have Antimagic Orientations" (arXiv:1708.02607), in our notation."""

READING_ORDER = [
    "introduction",
    "vocabulary",
    "steps",
    "claim_1",
    "path",
    "claim_2",
    "claim_3",
    "bijection",
    "light",
    "leaves",
    "bare",
    "loaded",
    "existence",
    "theorem",
    "support",
    "signs",
    "labels",
    "totals",
    "label_sums",
    "extremes",
    "example",
    "errata",
    "edge_cases",
    "exercises",
    "passages",
]
# A user's own ids and functions hide those of these files, so that a growing library breaks no claims file.
HIDEABLE = {"signs", "labels", "totals", "label_sums", "extremes"}
# Each has a file in changes/.
CHANGES = [
    "start-with-m",
    "light-at-m",
    "no-light",
    "flip-light",
    "flip-heavy",
    "light-in-path-order",
    "light-reversed",
    "heavy-in-path-order",
    "heavy-reversed",
]
