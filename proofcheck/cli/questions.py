"""The commands that put one question. They are apart from `check`, so as not to load LaTeX and Coq."""

from argparse import Namespace

from proofcheck.cli.output import Status, show, status
from proofcheck.commands.ask import ask
from proofcheck.commands.find import find
from proofcheck.formats.labeling_json import dumped
from proofcheck.judge.verdicts import Verdict
from proofcheck.parallel import few_cores
from proofcheck.views import as_json, inquiry_text


def run_ask(options: Namespace) -> Status:
    answer = ask(options.statement, jobs=few_cores(), change=options.change)
    show([dumped(as_json.answer_json(answer))] if options.json else inquiry_text.answer_lines(answer, options.verbose))
    return status(answer.verdict is Verdict.PROVED, answer.result.failed)


def run_find(options: Namespace) -> Status:
    finding = find(options.condition, jobs=few_cores(), change=options.change)
    show([dumped(as_json.finding_json(finding))] if options.json else inquiry_text.finding_lines(finding))
    return status(finding.verdict == "found", finding.verdict == "impossible")
