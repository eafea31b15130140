"""Parse a formula. Python's parser reads the text, and only the syntax listed here is accepted."""

import ast
import math
import warnings
from functools import lru_cache, reduce
from itertools import pairwise

from fincore.errors import FincoreError, unknown
from fincore.formulas.tree import Node, name, number
from fincore.text import Text

MAX_LENGTH = 2000
MAX_DEPTH = 50

_UNREADABLE = Text(
    "cannot read the formula '{formula}': {cause}", "vzorec „{formula}“ nelze přečíst: {cause}"
)

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
    ast.USub: "neg",
}

# How many arguments each function takes, and an example for the error message.
FUNCTIONS = {
    "min": (range(2, 100), "min(a, b)"),
    "max": (range(2, 100), "max(a, b)"),
    "abs": (range(1, 2), "abs(x)"),
    "round": (range(1, 3), "round(x, 2)"),
    "ln": (range(1, 2), "ln(x)"),
    "log10": (range(1, 2), "log10(x)"),
    "normal_cdf": (range(1, 2), "normal_cdf(x)"),
    "exp": (range(1, 2), "exp(x)"),
    "sqrt": (range(1, 2), "sqrt(x)"),
    "prev": (range(1, 2), "prev(x)"),
    "defined": (range(1, 2), "defined(x)"),
    "mean": (range(1, 2), "mean(x)"),
    "sum": (range(1, 2), "sum(x)"),
    "band": (range(4, MAX_DEPTH, 2), "band(x, value, limit, value, limit, value)"),
}


def parse(text: str, place: Text | str = "") -> Node:
    """Parse a formula into a tree. `place` says where it was written, for the error message."""
    try:
        return _parse(text)
    except FincoreError as error:
        shown = text if len(text) <= 80 else text[:77] + "..."
        pattern = Text.of("{place}: " if place else "") + _UNREADABLE
        raise FincoreError(pattern, place=place, formula=shown, cause=error.text) from None


@lru_cache(maxsize=4096)
def _parse(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise FincoreError(
            Text(
                "it is longer than {most} characters. Split it into terms.",
                "je delší než {most} znaků. Rozdělte jej na dílčí veličiny.",
            ),
            most=MAX_LENGTH,
        )
    if "#" in text:
        raise FincoreError(
            Text("'#' is not part of the formula language.", "znak „#“ do vzorců nepatří.")
        )
    source = " ".join(text.split()).replace("^", "**").replace("\N{MINUS SIGN}", "-")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError) as error:
        column = getattr(error, "offset", None)
        at = Text(" at character ", " na pozici ") + str(column) if column else ""
        raise FincoreError(
            Text(
                "invalid syntax{at}. Write it like 0.5 * (a + b) / c, with the keys that the "
                "command 'list' prints.",
                "chybný zápis{at}. Pište například 0.5 * (a + b) / c, s klíči, které vypíše "
                "příkaz „list“.",
            ),
            at=at,
        ) from None
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    return _convert(body, 1)


def _too_deep() -> FincoreError:
    return FincoreError(
        Text(
            "it is more than {most} levels deep. Split it into terms.",
            "má více než {most} úrovní vnoření. Rozdělte jej na dílčí veličiny.",
        ),
        most=MAX_DEPTH,
    )


def _convert(source: ast.expr, depth: int) -> Node:
    """Convert a node of Python's syntax tree, and refuse one that is too deep or too large."""
    if depth > MAX_DEPTH:
        raise _too_deep()
    node = _translate(source, depth)
    # A chained comparison and band() repeat an argument, so nesting them multiplies the tree.
    if node.size > MAX_LENGTH:
        raise _too_deep()
    return node


def _translate(source: ast.expr, depth: int) -> Node:
    def each(*children: ast.expr, levels: int = 1) -> tuple[Node, ...]:
        return tuple(_convert(child, depth + levels) for child in children)

    match source:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            if not -1e300 < value < 1e300 or math.isnan(value):
                raise FincoreError(
                    Text("a number in it is too large.", "obsahuje příliš velké číslo.")
                )
            return number(value)
        case ast.Name(id="year"):
            return Node("year")
        case ast.Name() | ast.Attribute() if dotted := _dotted(source):
            return name(dotted)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return each(operand)[0]
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return Node(_OPERATORS[type(op)], each(operand))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return Node(_OPERATORS[type(op)], each(left, right))
        case ast.BoolOp(op=op, values=values):
            return _chain(_OPERATORS[type(op)], each(*values, levels=len(values) - 1))
        case ast.Compare(left=left, ops=ops) if all(type(op) in _OPERATORS for op in ops):
            sides = pairwise(each(left, *source.comparators, levels=len(ops)))
            links = zip(ops, sides, strict=True)
            return _chain("and", tuple(Node(_OPERATORS[type(op)], pair) for op, pair in links))
        case ast.IfExp(test=test, body=body, orelse=orelse):
            return Node("if", each(test, body, orelse))
        case ast.Call(func=ast.Name(id=function), args=args, keywords=[]):
            if function not in FUNCTIONS:
                raise unknown(Text("unknown function", "neznámá funkce"), function, FUNCTIONS)
            counts, example = FUNCTIONS[function]
            if len(args) not in counts:
                raise FincoreError(
                    Text(
                        "{function} is written as {example}.",
                        "funkce {function} se zapisuje jako {example}.",
                    ),
                    function=function,
                    example=example,
                )
            if function == "band":
                return _band(*each(*args, levels=len(args) // 2))
            return Node(function, each(*args))
        case ast.Tuple():
            raise FincoreError(
                Text(
                    "a comma stands outside a function. Decimals take a point: 0.3.",
                    "čárka stojí mimo funkci. Desetinná čísla se ve vzorcích píší s tečkou: 0.3.",
                )
            )
    raise FincoreError(
        Text(
            "the part at character {column} is outside the formula language, which has numbers, "
            "names, + - * / **, comparisons, and, or, not, 'a if c else b' and the functions "
            "{functions}.",
            "část na pozici {column} do vzorců nepatří. Lze použít čísla, názvy, + - * / **, "
            "porovnání, „and“, „or“, „not“, „a if c else b“ a funkce {functions}.",
        ),
        column=source.col_offset + 1,
        functions=", ".join(FUNCTIONS),
    )


def _dotted(source: ast.expr) -> str:
    """Return a name such as `peers.roe`, or an empty string if the node is no such name."""
    parts = []
    while isinstance(source, ast.Attribute):
        parts.append(source.attr)
        source = source.value
    if not isinstance(source, ast.Name):
        return ""
    parts.append(source.id)
    return "" if any(part.startswith("_") for part in parts) else ".".join(reversed(parts))


def _chain(op: str, nodes: tuple[Node, ...]) -> Node:
    return reduce(lambda left, right: Node(op, (left, right)), nodes)


def _band(subject: Node, value: Node, *rest: Node) -> Node:
    """Expand `band` into nested conditions.

    `band(x, a, 1, b, 2, c)` is a up to and including 1, b up to and including 2, else c.
    """
    if not rest:
        return value
    return Node("if", (Node("<=", (subject, rest[0])), value, _band(subject, *rest[1:])))
