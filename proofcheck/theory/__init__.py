"""Claims as data, and how a file declares them. The files in claims/ import all their declarations from here."""

from proofcheck.graphs.choices import Choices
from proofcheck.theory.changes import change
from proofcheck.theory.declarations import assume, chain, define, example, lemma, link, tested
from proofcheck.theory.paper_declarations import (
    as_printed,
    as_searched,
    attained,
    choose,
    computed,
    corrected,
    declare,
    define_member,
    describe_input,
    erratum,
    exercise,
    notable,
    only_cited,
    passage,
    published,
    rule,
    section,
    titles,
    variables,
    wording,
)
from proofcheck.theory.theory import Reading
