"""Prints terms in the notation, so that parsing the text gives the same term."""

from proofcheck.kernel.terms import INTEGER, REAL, Kind, Sort, Term
from proofcheck.notation.forms import form_of, opened
from proofcheck.notation.precedence import AND, COMPARE, IFF, NOT, OR, PRECEDENCE, PRODUCT, SIGN, SUM

_CHAINS = [("<", "<="), (">", ">="), ("=",)]


def show(term: Term) -> str:
    """A term, without any `forall`."""
    if term.op in ("=", "<=>") and term.args[1].op == "if":
        return f"{_text(term.args[0], SUM)} {term.op} {_text(term.args[1], 0)}"
    if term.op == "=>" and quantifier_of(term.args[1]):
        return f"{_text(term.args[0], OR)} => {_text(term.args[1], 0)}"
    return _text(term, 0)


def quantified(statement: Term) -> list[tuple[Kind, list[str]]]:
    """The variables that need a `forall`, by kind."""
    names = {kind: [v.name for v in statement.variables if v.kind is kind] for kind in (INTEGER, REAL)}
    return [(kind, own) for kind, own in names.items() if own]


def show_statement(statement: Term) -> str:
    fronts = (f"forall{' real' if kind is REAL else ''} {', '.join(names)}: " for kind, names in quantified(statement))
    # At the front, a bare `forall` would be read as naming a free variable.
    is_forall = statement.op == "not" and quantifier_of(statement)
    return "".join(fronts) + (f"({show(statement)})" if is_forall else show(statement))


def chained(conjuncts: tuple[Term, ...]) -> list[list[Term]]:
    """Groups neighbours such as a <= b and b < c, which read better as one chain."""
    groups: list[list[Term]] = []
    for term in conjuncts:
        last = groups[-1][-1] if groups else None
        if last and any(last.op in ops and term.op in ops for ops in _CHAINS) and last.args[1] is term.args[0]:
            groups[-1].append(term)
        else:
            groups.append([term])
    return groups


def quantifier_of(term: Term) -> tuple[str, Term, Term] | None:
    """For `exists`, or a `not exists ... not` that reads better as `forall`: the word, the form, and what it says."""
    form = term.args[0] if term.op == "not" else term
    if not form_of(form) or form.name != "exists":
        return None
    inside = opened(form)[3]
    if form is term:
        return "exists", form, inside
    return ("forall", form, inside.args[0]) if inside.op == "not" else None


def _binder(form: Term) -> str:
    bound, low, high, _ = opened(form)
    return bound.name if bound.kind is not INTEGER else f"{bound.name} in [{_text(low, SUM)}, {_text(high, SUM)}]"


def _text(term: Term, lowest: int) -> str:
    text, level = _layout(term)
    return f"({text})" if level < lowest else text


def _layout(term: Term) -> tuple[str, int]:
    op, args, atom = term.op, term.args, SIGN + 1
    if op == "num":
        return str(term.data), atom
    if op == "var":
        return term.name, atom
    if quantifier := quantifier_of(term):
        word, form, inside = quantifier
        lowest = OR if word == "exists" and not quantifier_of(inside) else 0
        return f"{word} {_binder(form)}: {_text(inside, lowest)}", 0
    if form_of(term):
        return f"{term.name}({_binder(term)}: {_text(opened(term)[3], 0)})", atom
    if op == "if":
        then = _text(args[1], IFF)
        otherwise = _text(args[2], 0 if args[2].op == "if" or term.sort is Sort.BOOL else SUM)
        return f"if {_text(args[0], IFF)} then {then} else {otherwise}", 0
    if op == "abs":
        inner = _text(args[0], 0)
        return f"abs({inner})" if "|" in inner else f"|{inner}|", atom
    if op == "neg":
        return "-" + _text(args[0], atom), SIGN
    if op == "not":
        return "not " + _text(args[0], COMPARE + 1), NOT
    if op == "and":
        parts = [
            _text(group[0], AND + 1) + "".join(f" {link.op} {_text(link.args[1], SUM)}" for link in group[1:])
            for group in chained(args)
        ]
        return " and ".join(parts), AND
    if op == "or":
        return " or ".join(_text(arg, AND + 1) for arg in args), PRECEDENCE[op]
    if op in PRECEDENCE:
        level = PRECEDENCE[op]
        left = _text(args[0], level if level in (SUM, PRODUCT) else level + 1)
        right = _text(args[1], level + 1)
        return (f"{left}{op}{right}" if op in "*/" else f"{left} {op} {right}"), level
    name = term.function.name if op == "app" else op
    return (f"{name}({', '.join(_text(arg, 0) for arg in args)})" if args else name), atom
