"""Expands the macros that a document defines, as far as they are simple, and follows its files."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from proofcheck.latex.tex.files import LEFT_OUT, Files
from proofcheck.latex.tex.tokens import (
    MAX_NESTING,
    PARAGRAPH,
    VERBATIM,
    Line,
    Mistake,
    Stream,
    TexToken,
    commands,
    source,
)

MOST_TOKENS = 1_000_000  # that expansion may add
_COMMANDS = {rf"\{verb}command" for verb in ("new", "renew", "provide")} | {r"\DeclareRobustCommand"}
_STRUCTURE = {r"\section", r"\subsection", r"\subsubsection", r"\item", r"\label", r"\begin{proof}", r"\end{proof}"}
_PHRASE = re.compile(r"(?<![\\\w])(?:[A-Za-z]{2,} ){2}[a-z]{2}")
_FOLLOWED = commands("input include subfile")
_NOT_FOLLOWED = commands("import subimport inputfrom includefrom subinputfrom InputIfFileExists includestandalone")
# They declare an environment whose text is no LaTeX, and this is what stands for that text.
_HIDING = dict.fromkeys(commands("excludecomment excludeversion"), " ")
_HIDING |= dict.fromkeys(commands("lstnewenvironment DefineVerbatimEnvironment"), VERBATIM)
_FINAL = "\0"  # before a command that is not to be expanded again


class _Macro(NamedTuple):
    body: list[str]
    arguments: int = 0
    default: list[TexToken] | None = None  # of the first argument, if that is optional
    prefix: tuple[str, ...] = ()  # what must follow the name, as the 1 in \def\figure1
    paired: bool = False  # takes a star or a size first
    swallows: bool = False  # it begins an environment, and stands for all of it


class Expander:
    """What a macro brings in has the line where the macro is used. The braces that come out are sure to balance."""

    def __init__(self, files: Files) -> None:
        self.stream, self.files, self.added = Stream(files.tokens(files.main)), files, 0
        self.braces: list[Line] = []  # those that are open
        self.macros: dict[str, _Macro] = {}
        self.groups: list[dict[str, _Macro | None]] = [{}]  # for each open group, what its definitions hide
        self.branches, self.previous = 0, ""  # open conditionals, whose outcome we do not know
        self.ended: Line | None = None  # of the last \endinput, after which only the rest of that line is read
        self.only: list[str] | None = None  # the names that \includeonly lists

    def __iter__(self) -> Iterator[TexToken]:
        stream = self.stream
        while stream and (token := stream.pop()).text != r"\end{document}":
            if token.text[0] not in "\\{}" + _FINAL:
                self.previous = self.previous if token.text == " " else token.text
                yield token
            elif token.text in self.macros:
                self._expand(token, stream)
            elif token.text in "{}" or not self._obeyed(token):
                self._count_braces(token)
                self._count_groups(token.text)
                yield TexToken(token.text.removeprefix(_FINAL), token.line)
        if self.braces:
            raise Mistake(self.braces[-1], "A { on this line is never closed. Add its }.")

    def _expand(self, use: TexToken, stream: Stream) -> None:
        body = _applied(self.macros[use.text], use, stream)
        self.added += len(body) + 1
        if self.added > MOST_TOKENS:
            raise Mistake(use.line, f"{use.text} expands without end, or past {MOST_TOKENS:,} tokens. Is it circular?")
        stream.push(body)

    def _obeyed(self, token: TexToken) -> bool:
        """Carries out a command that prints nothing itself. False for any other."""
        text, stream = token.text, self.stream
        if text == r"\iffalse":
            _skip_branch(stream)
        elif text == r"\AtBeginDocument":  # what it defines is in no group
            stream.push(stream.argument())
        elif text == r"\endinput" and not self.branches:
            rest = stream.take_while(lambda t: self.ended != token.line and t.line.route[:-1] == token.line.route[:-1])
            stream.push([later for later in rest if later.line == token.line])
            self.ended = token.line
        elif text == r"\includeonly":
            self.only = [name.strip().removesuffix(".tex") for name in self._file_name().split(",")]
        elif text in _FOLLOWED or text in _NOT_FOLLOWED:
            self._bring_in(self._file_name(), token)
        elif (defined := _definitions(text, stream, self.macros)) is not None:
            self._define(defined, is_global=text in (r"\gdef", r"\xdef") or self.previous == r"\global")
        else:
            return False
        return True

    def _file_name(self) -> str:
        """In braces or, as plain TeX has it, up to the next space."""
        stream, name = self.stream, []
        rest = Stream(stream.until("}") if stream.accept("{") else [])
        if not rest:
            stream.take_while(lambda token: token.text == " ")
            rest.push(stream.take_while(lambda t: t.text not in " {}" and (len(t.text) == 1 or t.text in self.macros)))
        while rest:
            if (token := rest.pop()).text in self.macros:
                self._expand(token, rest)
            else:
                name.append(token._replace(text=token.text.removeprefix(_FINAL)))
        return source(name).strip('"')

    def _bring_in(self, name: str, by: TexToken) -> None:
        if by.text in _NOT_FOLLOWED:
            self.files.pass_over(name, by, r"only \input, \include and \subfile are followed")
        elif by.text == r"\include" and self.only is not None and name.removesuffix(".tex") not in self.only:
            self.files.pass_over(name, by, LEFT_OUT)
        else:
            edge = [by._replace(text=PARAGRAPH if by.text == r"\include" else " ")]
            self.stream.push(edge + self.files.brought_in(name, by) + edge)

    def _define(self, defined: dict[str, _Macro], is_global: bool) -> None:
        # We keep to the usual meaning of \item and the like, unless the new one hides text or has a phrase in it.
        alters_text = any(macro.swallows or _PHRASE.search("".join(macro.body)) for macro in defined.values())
        for name, macro in defined.items():
            if name[:1] == "\\" and (name not in _STRUCTURE or alters_text):
                if not is_global:
                    self.groups[-1].setdefault(name, self.macros.get(name))
                self.macros[name] = _unknown(name) if self.branches and name in self.macros else macro
        self.previous = ""

    def _count_braces(self, token: TexToken) -> None:
        if token.text == "}" and not self.braces:
            raise Mistake(token.line, "This } closes nothing. Remove it, or add its {.")
        self.braces = self.braces[:-1] if token.text == "}" else self.braces + [token.line] * (token.text == "{")
        if len(self.braces) > MAX_NESTING:
            raise Mistake(token.line, f"Braces may nest {MAX_NESTING} deep. Is a }} missing?")

    def _count_groups(self, text: str) -> None:
        opens = _is_conditional(text) and self.previous != r"\newif"
        self.branches = max(0, self.branches + opens - (text == r"\fi"))
        self.previous = self.previous if text == r"\long" else text
        if text in ("{", r"\begingroup", r"\bgroup") or text.startswith(r"\begin{"):
            self.groups.append({})
        elif (text in ("}", r"\endgroup", r"\egroup") or text.startswith(r"\end{")) and len(self.groups) > 1:
            for name, hidden in self.groups.pop().items():
                self.macros.pop(name, None)
                self.macros |= {name: hidden} if hidden else {}


def _unknown(name: str) -> _Macro:
    """A macro that is beyond us, and no longer what it may have meant before."""
    return _Macro([_FINAL + name + "?"])


def _is_conditional(text: str) -> bool:
    return text.startswith(r"\if") and text not in (r"\iff", r"\ifthenelse")


def _texts(tokens: list[TexToken]) -> list[str]:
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
        name = source(stream.argument())
        pattern = "".join(_texts(stream.take_while(lambda token: token.text != "{"))).replace(" ", "")
        prefix, body, marks = pattern.partition("#")[0], _texts(stream.argument()), pattern.count("#")
        is_plain = pattern == prefix + "".join(f"#{n + 1}" for n in range(marks)) and "\\" not in prefix
        is_frozen = command in (r"\edef", r"\xdef") and not macros.keys().isdisjoint(body)
        return {name: _Macro(body, marks, prefix=tuple(prefix)) if is_plain and not is_frozen else _unknown(name)}
    if re.fullmatch(r"\\(?:New|Renew|Provide|Declare)(?:Expandable)?DocumentCommand", command):
        name, _, _ = source(stream.argument()), stream.argument(), stream.argument()
        return {name: _unknown(name)}
    if command == r"\let":
        name = source(stream.argument())
        stream.accept("=")
        other = source(stream.argument())
        return {name: macros.get(other, _Macro([_FINAL + other]))}
    if command == r"\DeclarePairedDelimiter":
        name, left, right = source(stream.argument()), _texts(stream.argument()), _texts(stream.argument())
        return {name: _Macro([*left, "#", "1", *right], 1, paired=True)}
    if command == r"\DeclareMathOperator":
        stream.accept("*")
        return {source(stream.argument()): _Macro([r"\operatorname", "{", *_texts(stream.argument()), "}"])}
    if command in _HIDING or command in (r"\includecomment", r"\includeversion"):
        name, hides = source(stream.argument()), command in _HIDING
        opening = _Macro([_HIDING.get(command, " ")], swallows=hides)
        return {rf"\begin{{{name}}}": opening, rf"\end{{{name}}}": _Macro([" "])}
    return None


def _applied(macro: _Macro, use: TexToken, stream: Stream) -> list[TexToken]:
    if macro.swallows:
        stream.take_while(lambda token: token.text != use.text.replace("begin", "end", 1))
        if not stream:
            raise Mistake(use.line, rf"This {use.text} is never closed. Add its \end.")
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
            body += [TexToken(part, use.line) for part in (text, following.strip("#")) if part]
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
