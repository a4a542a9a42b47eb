"""Reads statements, terms, links and definitions in the notation."""

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import INTEGER, TRUE, Function, Sort, Term, make
from proofcheck.notation.forms import form_of, opened, recurs_inside_a_form
from proofcheck.notation.grammar import Parser
from proofcheck.notation.precedence import SUM
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import symbol


def parse(text: str, scope: Scope, frees: bool = True) -> Term:
    """A statement: a condition, after any number of `forall`s. Unless `frees`, one with a range stays a form."""
    parser = Parser(text, scope)
    parser.quantifiers()
    is_ranged = frees and parser.next.kind == "forall"
    statement = parser.finish(parser.expression(), truth=True)
    # At the front, a range is a hypothesis. Then induction can work on the letter, and a counterexample names it.
    if is_ranged and statement.op == "not" and form_of(statement.args[0]):
        bound, low, high, inside = opened(statement.args[0])
        if bound.kind is INTEGER and bound.name not in scope.variables and inside.op == "not":
            return make("=>", make("and", make("<=", low, bound), make("<=", bound, high)), inside.args[0])
    return statement


def parse_condition(text: str, scope: Scope) -> Term:
    """A condition that some values of its free variables are to meet. So even at the front, `forall` is a form."""
    parser = Parser(text, scope)
    return parser.finish(parser.expression(), truth=True)


def parse_context(text: str, scope: Scope) -> tuple[tuple[Term, ...], Term]:
    """Any number of `forall`s, then a hypothesis or nothing: the variables in reach, and the hypothesis."""
    parser = Parser(text, scope)
    parser.quantifiers()
    hypothesis = TRUE if parser.next.kind == "end" else parser.finish(parser.expression(), truth=True)
    return tuple(parser.variables.values()), hypothesis


def parse_link(text: str, scope: Scope, variables: tuple[Term, ...]) -> tuple[str, Term]:
    """One line of a calculation, such as `<= k2 + 1`."""
    parser = Parser(text, scope, variables)
    relation = parser.accept("=", "<", "<=", ">", ">=") or parser.unexpected("=, <, <=, > or >=")
    return relation.kind, parser.finish(parser.expression(), truth=False)


def parse_term(text: str, scope: Scope, variables: tuple[Term, ...] = (), truth: bool = False) -> Term:
    """A number (or a condition, if `truth`) that may mention the given variables."""
    parser = Parser(text, scope, variables)
    return parser.finish(parser.expression(), truth)


def parse_values(text: str, scope: Scope, variables: tuple[Term, ...]) -> dict[str, Term]:
    """A list such as `x = m/2, n = -r`."""
    parser = Parser(text, scope, variables)
    values: dict[str, Term] = {}
    while not values or parser.accept(","):
        name = symbol(parser.expect("name", "a variable").text)
        parser.expect("=")
        values[name] = parser.expression(SUM)
    parser.expect("end", "a comma")
    return values


def parse_declaration(text: str, where: str, scope: Scope, tex: str = "") -> Function:
    """A whole-valued function with no definition, such as `d(i)`."""
    parser = Parser(text, scope)
    name, params = parser.head()
    parser.expect("end", "the end")
    return Function(name, params, Sort.INT, parse_term(where, scope, params, truth=True) if where else TRUE, tex)


def parse_definition(text: str, where: str, scope: Scope, tex: str = "") -> tuple[Function, Term]:
    """`f(n) = number` or `p(n) <=> condition`. The body may mention the function; the kernel judges how."""
    parser = Parser(text, scope.copy())
    name, params = parser.head()
    truth = parser.accept("<=>") is not None
    if not truth and not parser.accept(":="):
        parser.expect("=", "'=' (or '<=>' for a condition)")
    domain = parse_term(where, scope, params, truth=True) if where else TRUE
    tex, _, letter = tex.removesuffix("_i)").partition("(")  # as in w_P(u_i)
    if len(params) == 1 and params[0].opaque:
        letter = min(scope.subscripted, default="")
    function = Function(name, params, Sort.BOOL if truth else Sort.INT, domain, tex, letter)
    parser.scope.add(function)
    body = parser.finish(parser.expression(), truth)
    if recurs_inside_a_form(function, body):
        raise BadInput(f"{name} stands inside a sum or the like in its own definition. Use a plain recursion.")
    return function, body
