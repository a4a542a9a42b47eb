"""The ranges of variables, and what it takes for every argument in a term to be in range."""

from functools import lru_cache

from proofcheck.kernel.terms import TRUE, Function, Kind, Sort, Term, conjunction, implication, make, substitute


def _within(term: Term, kind: Kind | None) -> Term:
    if kind is None or kind.bounds is None:
        return TRUE
    low, high = kind.bounds
    return make("and", make("<=", low, term), make("<=", term, high))


@lru_cache(maxsize=1024)
def ranges(*variables: Term) -> Term:
    return conjunction(*(_within(variable, variable.kind) for variable in variables))


@lru_cache(maxsize=4096)
def meaning(statement: Term) -> Term:
    """The statement with its variables' ranges spelled out, so that it speaks of all numbers."""
    return implication(ranges(*statement.variables), statement)


@lru_cache(maxsize=1024)
def domain(function: Function) -> Term:
    return conjunction(ranges(*function.params), function.where)


def equation(function: Function, body: Term) -> Term:
    """What a definition states."""
    head = make("index", function(*function.params)) if function.gives else function(*function.params)
    return implication(function.where, make("<=>" if function.sort is Sort.BOOL else "=", head, body))


def _fits(arg: Term, kind: Kind | None) -> Term:
    if kind is None or arg.kind in (kind, kind.numbered_by or kind):
        return TRUE
    whole = make("=", arg, make("floor", arg)) if arg.sort is not kind.sort and kind.sort is Sort.INT else TRUE
    return conjunction(whole, _within(arg, kind.numbered_by or kind))


@lru_cache(maxsize=16384)
def guard(term: Term) -> Term:
    """What this term asks of its own arguments."""
    if term.op in ("=", "!=") and term.args[0].opaque != term.args[1].opaque:
        member, numeral = term.args if term.args[0].opaque else term.args[::-1]
        return _fits(numeral, member.kind)
    if term.op != "app":
        return TRUE
    pairs = dict(zip(term.function.params, term.args, strict=True))
    fits = [_fits(arg, param.kind) for param, arg in pairs.items()]
    return conjunction(*fits, substitute(conjunction(term.function.where, term.function.needs or TRUE), pairs))


@lru_cache(maxsize=16384)
def well_defined(term: Term) -> Term:
    """Every argument is in range, given the guards to its left."""
    args = term.args
    if term.op == "if":
        then, otherwise = well_defined(args[1]), well_defined(args[2])
        return conjunction(
            well_defined(args[0]), implication(args[0], then), implication(make("not", args[0]), otherwise)
        )
    if term.op in ("and", "or", "=>"):
        needed = well_defined(args[-1])
        for arg in reversed(args[:-1]):
            needed = conjunction(well_defined(arg), implication(make("not", arg) if term.op == "or" else arg, needed))
        return needed
    return conjunction(*map(well_defined, args), guard(term))
