from proofcheck import lemma

lemma("below-leaves", "A light vertex weighs less than a leaf.", "light(i) and leaf(v) => w(i) < w(v)")
lemma("never-zero", "No weight is 0.", "w(v) > 0")
