"""Expands the macros that a document defines, as far as they are simple."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from proofcheck.latex.tokens import Mistake, Stream, Token, source

MOST_TOKENS = 1_000_000  # that expansion may add
_COMMANDS = {rf"\{verb}command" for verb in ("new", "renew", "provide")} | {r"\DeclareRobustCommand"}
_STRUCTURE = {r"\section", r"\subsection", r"\subsubsection", r"\item", r"\label", r"\begin{proof}", r"\end{proof}"}
_FINAL = "\0"  # before a command that is not to be expanded again


class _Macro(NamedTuple):
    body: list[str]
    arguments: int = 0
    default: list[Token] | None = None  # of the first argument, if that is optional
    prefix: tuple[str, ...] = ()  # what must follow the name, as the 1 in \def\figure1
    paired: bool = False  # takes a star or a size first


def expanded(tokens: list[Token]) -> Iterator[Token]:
    """What a macro brings in has the line where the macro is used."""
    stream, added = Stream(tokens), 0
    macros: dict[str, _Macro] = {}
    groups: list[dict[str, _Macro | None]] = [{}]  # for each open group, what its definitions hide
    branches, previous = 0, ""  # open conditionals, whose outcome we do not know
    while stream:
        token = stream.pop()
        if token.text[0] not in "\\{} " + _FINAL:
            previous = token.text
            yield token
        elif token.text in macros:
            body = _applied(macros[token.text], token, stream)
            if (added := added + len(body) + 1) > MOST_TOKENS:
                problem = f"expands without end, or past {MOST_TOKENS:,} tokens. Does a macro call itself?"
                raise Mistake(token.line, f"{token.text} {problem}")
            stream.push(body)
        elif token.text == r"\iffalse":
            _skip_branch(stream)
        elif (defined := _definitions(token.text, stream, macros)) is not None:
            defined = {name: macro for name, macro in defined.items() if name[:1] == "\\" and name not in _STRUCTURE}
            defined |= {name: _unknown(name) for name in defined if branches and name in macros}
            if token.text not in (r"\gdef", r"\xdef") and previous != r"\global":
                groups[-1].update({name: macros.get(name) for name in defined if name not in groups[-1]})
            macros |= defined
            previous = ""
        else:
            opens = _is_conditional(token.text) and previous != r"\newif"
            branches = max(0, branches + opens - (token.text == r"\fi"))
            previous = previous if token.text in (" ", r"\long") else token.text
            if token.text in ("{", r"\begingroup", r"\bgroup") or token.text.startswith(r"\begin{"):
                groups.append({})
            elif (token.text in ("}", r"\endgroup", r"\egroup") or token.text.startswith(r"\end{")) and len(groups) > 1:
                for name, hidden in groups.pop().items():
                    macros.pop(name, None)
                    macros |= {name: hidden} if hidden else {}
            yield token._replace(text=token.text.removeprefix(_FINAL))


def _unknown(name: str) -> _Macro:
    """A macro that is beyond us, and no longer what it may have meant before."""
    return _Macro([_FINAL + name + "?"])


def _is_conditional(text: str) -> bool:
    return text.startswith(r"\if") and text not in (r"\iff", r"\ifthenelse")


def _texts(tokens: list[Token]) -> list[str]:
    return [token.text for token in tokens]


def _definitions(command: str, stream: Stream, macros: dict[str, _Macro]) -> dict[str, _Macro] | None:
    """None if the command defines nothing."""
    if command in _COMMANDS or command in (r"\newenvironment", r"\renewenvironment"):
        stream.accept("*")
        name, count, default = source(stream.argument()), source(stream.option() or []), stream.option()
        if count not in ("", *"0123456789"):
            raise Mistake(stream.line, f"The number of arguments of {name[:40]} must be one digit.")
        macro = _Macro(_texts(stream.argument()), int(count or 0), default)
        if command not in _COMMANDS:
            return {rf"\begin{{{name}}}": macro, rf"\end{{{name}}}": _Macro(_texts(stream.argument()))}
        return {} if command == r"\providecommand" and name in macros else {name: macro}
    if command in (r"\def", r"\gdef", r"\edef", r"\xdef"):
        name, pattern = source(stream.argument()), []
        while stream.peek() != "{":
            pattern.append(stream.pop().text)
        prefix, mark, parameters = "".join(pattern).replace(" ", "").partition("#")
        count = str(len(mark + parameters) // 2)
        body = _texts(stream.argument())
        if mark + parameters != "".join(f"#{n + 1}" for n in range(int(count))) or "\\" in prefix:
            return {name: _unknown(name)}
        if command in (r"\edef", r"\xdef") and not macros.keys().isdisjoint(body):
            return {name: _unknown(name)}
        return {name: _Macro(body, int(count), prefix=tuple(prefix))}
    if re.fullmatch(r"\\(?:New|Renew|Provide|Declare)(?:Expandable)?DocumentCommand", command):
        name = source(stream.argument())
        stream.argument()
        stream.argument()
        return {name: _unknown(name)}
    if command == r"\let":
        name = source(stream.argument())
        stream.accept("=")
        stream.accept(" ")
        other = source(stream.argument())
        return {name: macros.get(other, _Macro([_FINAL + other]))}
    if command == r"\DeclarePairedDelimiter":
        name, left, right = source(stream.argument()), _texts(stream.argument()), _texts(stream.argument())
        return {name: _Macro([*left, "#", "1", *right], 1, paired=True)}
    if command == r"\DeclareMathOperator":
        stream.accept("*")
        return {source(stream.argument()): _Macro([r"\operatorname", "{", *_texts(stream.argument()), "}"])}
    return None


def _applied(macro: _Macro, use: Token, stream: Stream) -> list[Token]:
    if not all(map(stream.accept, macro.prefix)):
        return [use._replace(text=_FINAL + use.text + "?")]
    if macro.paired and not stream.accept("*"):
        stream.option()
    arguments = []
    if macro.default is not None:
        given = stream.option()
        arguments.append([token._replace(line=use.line) for token in macro.default] if given is None else given)
    arguments += [stream.argument() for _ in range(macro.arguments - len(arguments))]
    body, texts = [], iter(macro.body)
    for text in texts:
        following = next(texts, "#") if text == "#" else ""
        if following and following in "123456789"[: len(arguments)]:
            body += arguments[int(following) - 1]
        else:
            body += [Token(part, use.line) for part in (text, following.strip("#")) if part]
        if len(body) > MOST_TOKENS:
            break
    return body


def _skip_branch(stream: Stream) -> None:
    depth, line = 0, stream.line
    while stream:
        text = stream.pop().text
        if depth == 0 and text in (r"\else", r"\fi"):
            return
        depth += _is_conditional(text) - (text == r"\fi")
    raise Mistake(line, r"This \iffalse is never closed. Add its \fi.")
