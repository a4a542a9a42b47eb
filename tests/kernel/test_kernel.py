"""What the kernel must refuse."""

import pytest

from proofcheck import BadInput
from proofcheck.kernel.kernel import Fact, Kernel, Refused, Unproved
from proofcheck.kernel.terms import variable
from proofcheck.notation.parser import parse, parse_declaration, parse_definition, parse_term
from proofcheck.notation.scope import Scope

n = variable("n")


class Desk:
    def __init__(self):
        self.kernel, self.scope = Kernel(), Scope()

    def read(self, text):
        return parse(text, self.scope)

    def declare(self, head):
        function = parse_declaration(head, "", self.scope)
        self.kernel.declare(function)
        self.scope.add(function)
        return function

    def define(self, text, on=""):
        function, body = parse_definition(text, on, self.scope)
        fact = self.kernel.define(function.name, function, body)
        self.scope.add(function)
        return function, fact

    def prove(self, text, *facts):
        return self.kernel.prove(text, self.read(text), lambda _: [(fact, {}) for fact in facts])


@pytest.fixture
def desk():
    return Desk()


@pytest.mark.parametrize(
    ("text", "on"),
    [
        ("f(m) = f(m) + 1", ""),
        ("f = f + 1", ""),
        ("p(n) <=> not p(n)", "0 <= n"),
        ("f(n) = if n = 0 then 0 else f(n + 1)", "0 <= n"),
        ("f(n) = if n = 0 then f(n - 1) else 0", "0 <= n"),
        ("f(n) = if n = 0 then 0 else |f(n - 1)| + 1", ""),
        ("f(n) = if n = 0 then 0 else f(f(n - 1))", "0 <= n"),
        ("f(n, n) = n", ""),
    ],
)
def test_a_definition_that_may_have_no_solution(desk, text, on):
    with pytest.raises(Refused):
        desk.define(text, on)


def test_a_definition_with_a_variable_that_is_no_parameter(desk):
    function, _ = parse_definition("f(a) = 0", "", desk.scope)
    with pytest.raises(Refused, match="not a parameter"):
        desk.kernel.define("f", function, n)


def test_a_definition_whose_values_are_not_whole(desk):
    with pytest.raises(Unproved):
        desk.define("half(n) = n/2")
    assert desk.kernel.proved(desk.define("half(n) = n/2", on="n % 2 = 0")[1])


def test_a_redefined_name(desk):
    function, _ = desk.define("f(n) = n")
    with pytest.raises(Refused, match="already defined"):
        desk.kernel.define("again", function, function.params[0])


def test_division_by_zero(desk):
    with pytest.raises(BadInput, match="zero"):
        desk.prove("1/0 = 1/0")


def test_a_false_statement_and_an_argument_out_of_range(desk):
    _, fact = desk.define("f(n) = 1", on="0 <= n")
    for text in ("forall n: 0 <= n => f(n) = 2", "forall n: f(n) = f(n)"):
        with pytest.raises(Unproved):
            desk.prove(text, fact)


def test_a_fact_from_elsewhere(desk):
    for fact in (Fact("forged", desk.read("false")), Desk().prove("1 = 1")):
        assert not desk.kernel.proved(fact)
        with pytest.raises(Refused, match="not a fact of this kernel"):
            desk.prove("1 = 2", fact)


def test_a_fraction_for_an_integer(desk):
    fact = desk.prove("forall n: floor(n) = n")
    with pytest.raises(Refused, match="whole number"):
        desk.kernel.prove("bad", desk.read("false"), lambda _: [(fact, {n: parse_term("1/2", desk.scope)})])


@pytest.mark.parametrize(
    ("text", "failing"),
    [
        ("0 <= n => f(n) = 2*n + 1", "base"),
        ("0 <= n => f(n) = n", "step"),
        ("n >= 0", "base"),
        ("0 <= n => f(n) = 2*n", None),
    ],
)
def test_induction_needs_its_base_and_its_step(desk, text, failing):
    _, fact = desk.define("f(n) = if n = 0 then 0 else f(n - 1) + 2", on="0 <= n")
    instances = [(fact, {}), (fact, {n: parse_term("n + 1", desk.scope, (n,))})]
    arguments = ("claim", desk.read(f"forall n: {text}"), n, lambda _: instances)
    if failing:
        with pytest.raises(Unproved, match=failing):
            desk.kernel.induct(*arguments)
    else:
        assert desk.kernel.proved(desk.kernel.induct(*arguments))


def test_nothing_on_an_assumption_is_proved(desk):
    desk.declare("m")
    (given,) = desk.kernel.describe({"size": desk.read("m >= 2")})
    assumed = desk.kernel.assume("big", desk.read("m >= 9"))
    assert desk.kernel.proved(desk.prove("m > 1", given))
    assert not desk.kernel.proved(desk.prove("m > 3", desk.prove("m > 4", assumed)))
    with pytest.raises(Refused, match="described once"):
        desk.kernel.describe({"more": desk.read("m >= 9")})


class TestChoose:
    @pytest.fixture(autouse=True)
    def setting(self, desk):
        self.c = desk.declare("c")
        self.one, self.is_one = desk.define("one = 1")

    def test_rules_become_facts_once_a_witness_obeys_them(self, desk):
        proof = desk.prove("one > 0", self.is_one)
        exists, (rule,) = desk.kernel.choose("exists", {"rule": desk.read("c > 0")}, {self.c: self.one}, [proof])
        assert desk.kernel.proved(desk.prove("c >= 1", rule))
        assert rule.uses == (exists,)
        with pytest.raises(Unproved):
            desk.prove("c = 1", rule, self.is_one)
        with pytest.raises(Refused, match="already bound"):
            desk.kernel.choose("again", {"other": desk.read("c > 0")}, {self.c: self.one}, [proof])

    def test_a_proof_of_something_else(self, desk):
        with pytest.raises(Refused, match="no proof"):
            desk.kernel.choose("exists", {"rule": desk.read("c > 5")}, {self.c: self.one}, [desk.prove("1 = 1")])

    def test_leaning_on_the_rule_itself(self, desk):
        rule = desk.read("c > c")
        proof = desk.prove("one > one", desk.kernel.assume("leaned on", rule))
        exists, rules = desk.kernel.choose("exists", {"rule": rule}, {self.c: self.one}, [proof])
        assert not any(map(desk.kernel.proved, [exists, *rules]))

    def test_a_witness_that_depends_on_the_unknown(self, desk):
        above, _ = desk.define("above = c + 1")
        with pytest.raises(Refused, match="depends on what is being chosen"):
            desk.kernel.choose("exists", {"rule": desk.read("c > 0")}, {self.c: above}, [])

    def test_an_unknown_hidden_in_a_definition(self, desk):
        desk.define("twin = c")
        with pytest.raises(Refused, match="Give it a witness"):
            desk.kernel.choose("exists", {"rule": desk.read("c != twin")}, {self.c: self.one}, [])

    def test_an_unknown_that_an_earlier_rule_mentions(self, desk):
        other = desk.declare("b")
        above, fact = desk.define("above = b + 1")
        desk.kernel.choose("first", {"rule": desk.read("c > b")}, {self.c: above}, [desk.prove("above > b", fact)])
        with pytest.raises(Refused, match="already bound"):
            desk.kernel.choose("second", {"next": desk.read("b > 0")}, {other: self.one}, [])
