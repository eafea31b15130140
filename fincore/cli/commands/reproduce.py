"""The command `reproduce`."""

from argparse import Namespace
from pathlib import Path

from fincore.cli.computing import add_computing, analysis_of
from fincore.cli.csv_output import add_csv, wants_csv, write_csv
from fincore.cli.parser import Parser
from fincore.cli.sources import add_source, source_of
from fincore.cli.terminal import say, show, warn
from fincore.errors import FincoreError
from fincore.language import message_language
from fincore.text import Text

HELP = Text(
    "Set a thesis's printed figures beside those that its statements give.",
    "Porovná hodnoty otištěné v závěrečné práci s těmi, které vycházejí z jejích výkazů.",
)


def add_arguments(parser: Parser) -> None:
    add_source(parser, optional=True)
    parser.add_argument(
        "--draft",
        metavar="FILE",
        help=Text(
            "check this thesis as it is: Word, a text PDF, a workbook or plain text. Without "
            "SOURCE, it is checked against the statements that it prints",
            "zkontroluje tuto práci tak, jak je: Word, PDF s textem, sešit nebo prostý text. Bez "
            "SOURCE se porovná s výkazy, které sama uvádí",
        ),
    )
    parser.add_argument(
        "--folder",
        metavar="DIR",
        help=Text(
            "with --draft, also write a new firm's folder with the thesis's statements, "
            "definitions, figures and rules",
            "s volbou --draft vytvoří také novou složku podniku s výkazy, definicemi, údaji a "
            "pravidly práce",
        ),
    )
    add_csv(
        parser,
        Text("print CSV, with unrounded values", "vypíše CSV s nezaokrouhlenými hodnotami"),
        Text(
            "; with --draft, a folder for the report and the commented copy (default: reports)",
            "; s volbou --draft složka pro zprávu a kopii s komentáři (výchozí: reports)",
        ),
    )
    add_computing(parser, convention="thesis")
    parser.set_defaults(convention=None)  # A folder without its own falls back on the standard.


def _check_draft(arguments: Namespace) -> int:
    from fincore.display import results
    from fincore.topics.draft.check import DraftCheck
    from fincore.topics.draft.tables import csv_rows

    check = DraftCheck(
        arguments.draft,
        source_of(arguments.source, arguments) if arguments.source else None,
        message_language(),
        arguments.convention or "standard",
        arguments.scenario,
        arguments.years,
        arguments.set,
    )
    if arguments.source and check.analysis:
        for warning in results.warnings(check.analysis):
            warn(warning, check.analysis.firm.name)
    out = arguments.out
    paths: list[Path] = []
    if out and not out.lower().endswith(".csv"):
        arguments.out = None
    if not wants_csv(arguments) or out != arguments.out:
        paths, kept = check._write(out or "reports")
        for message in kept:
            warn(message)
    if arguments.folder:
        paths.append(check.write_folder(arguments.folder))
    # The files come first, so that they are there even if nobody reads the output to its end.
    if wants_csv(arguments):
        write_csv(csv_rows(check._examination), arguments)
    else:
        show([repr(check), ""])
    for path in paths:
        (say if wants_csv(arguments) else print)(str(path.resolve()))
    return 0


def run(arguments: Namespace) -> int:
    from fincore.firm.folder import read_firm
    from fincore.topics.reproduction.compute import NO_SOURCE, Recomputation, own_convention
    from fincore.topics.reproduction.tables import csv_rows, text_lines

    if arguments.draft is not None:
        return _check_draft(arguments)
    if arguments.source is None:
        raise FincoreError(NO_SOURCE)
    if arguments.folder:
        raise FincoreError(
            Text("--folder needs --draft.", "volba --folder vyžaduje volbu --draft.")
        )
    if arguments.convention is None:
        arguments.convention = own_convention(read_firm(source_of(arguments.source, arguments)))
    recomputed = Recomputation(analysis_of(arguments.source, arguments))
    for warning in recomputed.messages:
        warn(warning, recomputed.analysis.firm.name)
    if wants_csv(arguments):
        write_csv(csv_rows(recomputed.figures), arguments)
    else:
        show(text_lines(recomputed))
    return 0
