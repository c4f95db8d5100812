"""A concurrent assertion as text in the language of constraints, with a name for each Boolean."""

from typing import Any

from expressions import Expressions
from pyslang import ast
from tables import Node, Unsupported

BINARY = {
    "OverlappedImplication": "|->",
    "NonOverlappedImplication": "|=>",
    "OverlappedFollowedBy": "#-#",
    "NonOverlappedFollowedBy": "#=#",
    "SUntil": "s_until",
    "UntilWith": "until_with",
    "SUntilWith": "s_until_with",
}
UNARY = {"SNextTime": "s_nexttime", "SAlways": "s_always", "SEventually": "s_eventually"}
REPEATS = {"Consecutive": "*", "Nonconsecutive": "=", "GoTo": "->"}


def span(bounds: ast.SequenceRange) -> str:
    return f"{bounds.min}:{'$' if bounds.max is None else bounds.max}"


class Property:
    """slang has put the arguments of named sequences and properties in place already."""

    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.atoms: list[Node] = []
        self.clock: Any = None
        self.disable: ast.Expression | None = None

    def atom(self, e: ast.Expression) -> str:
        node = self.expressions.of(e)
        if node not in self.atoms:
            self.atoms.append(node)
        return f"a{self.atoms.index(node)}"

    def text(self, p: Any) -> str:
        if isinstance(p, ast.SimpleAssertionExpr):
            if not isinstance(p.expr, ast.AssertionInstanceExpression):
                return self.repeated(self.atom(p.expr), p.repetition)
            if p.expr.isRecursiveProperty or p.expr.localVars:
                raise Unsupported("a recursive property, or one with variables,")
            return self.repeated(self.text(p.expr.body), p.repetition)
        if isinstance(p, ast.SequenceConcatExpr):
            return self.concatenation(list(p.elements))
        if isinstance(p, ast.SequenceWithMatchExpr) and not p.matchItems:
            return self.repeated(self.text(p.expr), p.repetition)
        if isinstance(p, ast.BinaryAssertionExpr):
            operator = BINARY.get(p.op.name, p.op.name.lower())
            return f"({self.text(p.left)} {operator} {self.text(p.right)})"
        if isinstance(p, ast.UnaryAssertionExpr):
            once = p.op.name.endswith("NextTime")
            bounds = f"[{p.range.min if once else span(p.range)}]" if p.range else ""
            return f"({UNARY.get(p.op.name, p.op.name.lower())} {bounds} {self.text(p.expr)})"
        if isinstance(p, ast.FirstMatchAssertionExpr) and not p.matchItems:
            return f"first_match({self.text(p.seq)})"
        if isinstance(p, ast.StrongWeakAssertionExpr):
            return f"{p.strength.name.lower()}({self.text(p.expr)})"
        if isinstance(p, ast.ConditionalAssertionExpr):
            otherwise = f" else {self.text(p.elseExpr)}" if p.elseExpr else ""
            return f"(if ({self.atom(p.condition)}) {self.text(p.ifExpr)}{otherwise})"
        if isinstance(p, ast.ClockingAssertionExpr):
            if self.clock is not None and not self.clock.isEquivalentTo(p.clocking):
                raise Unsupported("a property with several clocks")
            self.clock = p.clocking
            return self.text(p.expr)
        if isinstance(p, ast.DisableIffAssertionExpr):
            self.disable = p.condition
            return self.text(p.expr)
        raise Unsupported("this kind of property")

    def concatenation(self, elements: list[Any]) -> str:
        parts = [f"##[{span(element.delay)}] {self.text(element.sequence)}" for element in elements]
        return "(" + " ".join(parts).removeprefix("##[0:0] ") + ")"

    @staticmethod
    def repeated(text: str, repetition: ast.SequenceRepetition | None) -> str:
        if repetition is None:
            return text
        return f"({text} [{REPEATS[repetition.kind.name]}{span(repetition.range)}])"
