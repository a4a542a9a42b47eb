"""Takes out of a formula what only arranges or decorates it, and gives a modulus one spelling."""

import re

from proofcheck.latex.tex.signs import GAPS, OPERATORS, QUALIFIES, RELATIONS, SPACES, TEXT, relates, solid, split
from proofcheck.latex.tex.tokens import Stream, TexToken, commands, source

MODULUS = r"\pmod"
_SILENT = commands("nonumber notag qedhere displaystyle textstyle allowbreak therefore hline limits nolimits")
_SILENT_WITH_ARGUMENT = commands("label tag hspace vspace phantom hphantom vphantom color")
_DECORATIONS = commands("boxed fbox underline mathbf textbf boldsymbol textcolor underbrace overbrace")
_WRAPPERS = re.compile(r"\\(?:begin|end)\{(?:split|aligned|alignedat|gathered|multlined)\}")
_PLAIN = dict.fromkeys(SPACES, " ") | {r"\overrightarrow": r"\vec"}
_ROW_GAP = re.compile(r" ?\[(?:-?[0-9.]+ ?[a-z]{2}|\\[^\]]*)\]")
_DENIED = {"=": r"\ne", r"\equiv": r"\nequiv", r"\mid": r"\nmid", "<": r"\ge", ">": r"\le"}
_IN_BRACKETS = re.compile(r"\( ?(?:\\b?mod|mod|\\(?:text|mbox|mathrm|textrm|operatorname)\{ ?mod ?\})(?![a-z]{2})")


def cleaned(tokens: list[TexToken]) -> list[TexToken]:
    """Small spaces become plain ones, and no more: they still part digits."""
    if re.fullmatch(r"[0-9]+ ?\| ?[0-9]+[.,]?", source(tokens[:40])):  # a lone bar between numerals divides
        return [token._replace(text=r"\mid") if token.text == "|" else token for token in tokens]
    stream, kept = Stream(tokens), []
    while stream:
        token = stream.pop()
        text = token.text
        if text in _SILENT_WITH_ARGUMENT:
            stream.accept("*")
            argument = stream.argument()
            kept.append(token._replace(text=" "))
            if text == r"\tag" and QUALIFIES.search(source(argument)):
                kept += [token._replace(text=r"\text"), *_grouped(argument, "{}")]
        elif text in TEXT and re.match(r"\{[0-9][0-9,.]*\}", source(stream.ahead(60))):
            kept += _grouped(stream.argument(), "{}")
        elif text == r"\begin{alignedat}":
            stream.argument()
        elif text in _DECORATIONS and stream and solid(kept[-8:])[-1:] != ["^"]:  # in an exponent, it has a meaning
            kept += _undecorated(token, stream, "".join(solid(kept[-8:])[-1:]))
        elif text == r"\not" and (sign := next(filter(stream.accept, _DENIED), None)):
            kept.append(token._replace(text=_DENIED[sign]))
        elif text == "\\\\":
            kept.append(token)
            stream.skip(_ROW_GAP)
        elif text == "(" and (modulus := _modulus_in_brackets(stream)):
            kept += [token._replace(text=MODULUS), *_grouped(modulus, "{}")]
        elif text not in _SILENT and not _WRAPPERS.fullmatch(text):
            kept.append(token._replace(text=_PLAIN[text]) if text in _PLAIN else token)
    return _without_gaps_before_moduli(kept)


def _grouped(tokens: list[TexToken], brackets: str) -> list[TexToken]:
    return [TexToken(brackets[0], tokens[0].line), *tokens, TexToken(brackets[1], tokens[-1].line)]


def _undecorated(command: TexToken, stream: Stream, before: str) -> list[TexToken]:
    """A box round a sum acts as brackets. In bold, a letter, a 0 or a 1 is another symbol, and is left so."""
    if command.text == r"\textcolor":
        stream.argument()
    inner = [token for token in stream.argument() if token.text != "$"]
    if not solid(inner):
        return [command]
    is_bold = re.search("bf|bold", command.text) and not re.fullmatch(r"(?![01]$)-?[0-9.]+", source(inner))
    if is_bold or (command.text == r"\underline" and not relates(inner) and re.search("[A-Za-z]", source(inner))):
        return [command, *_grouped(inner, "{}")]
    if command.text.endswith("brace") and (stream.accept("_") or stream.accept("^")):
        stream.argument()
    inner = cleaned(inner)
    if relates(inner) or command.text == r"\textcolor" or not inner:
        return inner
    if command.text.endswith("brace"):  # under a sum, it may or may not be meant as brackets
        beside = {before, *solid(list(stream.ahead(4)))[:1]}
        is_operand = before == "-" or beside - {"", "+", "-", ".", ",", *RELATIONS}
        matters = is_operand and {"+", "-"}.intersection(solid(inner)[1:])
        return [command] if matters else _grouped(inner, "  ")
    return _grouped(inner, "{}" if OPERATORS.isdisjoint(solid(inner)) else "()")


def _modulus_in_brackets(stream: Stream) -> list[TexToken]:
    """After an opening bracket: the n of (mod n), however that is typed."""
    ahead = list(stream.ahead(40))
    texts = [" " if token.text in SPACES else token.text for token in ahead]
    if ")" not in texts or not _IN_BRACKETS.match("(" + source(map(TexToken, texts))):
        return []
    start = next(n for n, text in enumerate(texts) if text.endswith("d") and "mod" in "".join(texts[: n + 1]))
    modulus = [token for token in ahead[start + 1 : texts.index(")")] if solid([token])]
    if "(" in texts[: texts.index(")")] or not modulus:
        return []
    stream.until(")")
    return modulus


def _without_gaps_before_moduli(tokens: list[TexToken]) -> list[TexToken]:
    kept: list[TexToken] = []
    for token in tokens:
        while token.text in (MODULUS, r"\mod") and kept and kept[-1].text in {" ", "&", *GAPS}:
            kept.pop()
        kept.append(token)
    return kept


def without_array(tokens: list[TexToken]) -> list[TexToken]:
    """An array that only lines a calculation up, as the rows of an align. Any other formula is left as it is."""
    printed = [token.text for token in tokens if token.text not in (" ", ".", ",")]
    if printed[:1] + printed[-1:] != [r"\begin{array}", r"\end{array}"] or printed.count(r"\begin{array}") > 1:
        return tokens
    stream = Stream(tokens)
    stream.until(r"\begin{array}")
    stream.option()
    stream.argument()
    rows = [_statements(row) for row in split(stream.until(r"\end{array}"), {"\\\\"})[0]]
    goes_on = any(row and solid(row[0])[0] in RELATIONS | OPERATORS for row in rows)
    if goes_on and any(sum(map(relates, row)) > 1 for row in rows):
        return tokens  # which statement a row goes on from is not plain
    flat: list[TexToken] = []
    for row in filter(None, rows):
        line = row[0][0].line
        flat += [TexToken("&", line)] if solid(row[0])[0] in OPERATORS and not relates(row[0]) else []
        for statement in row:
            flat += [*statement, TexToken(r"\qquad", line)]
        flat.append(TexToken("\\\\", line))
    return flat


def _statements(row: list[TexToken]) -> list[list[TexToken]]:
    """The cells of a row, joined wherever a sign stands at their border."""
    signs = RELATIONS | OPERATORS
    statements: list[list[TexToken]] = []
    for cell in filter(solid, split(row, {"&"})[0]):
        starts_anew = solid(cell)[0] not in signs or (solid(cell)[0] == "-" and len(solid(cell)) > 1)
        if statements and (solid(statements[-1])[-1] in signs or not starts_anew):
            statements[-1] += cell
        else:
            statements.append(cell)
    return statements
