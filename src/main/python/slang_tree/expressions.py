"""Expressions, as lists that start with their kind. slang has made every conversion explicit."""

from collections.abc import Callable
from typing import Any

from pyslang import ast
from tables import Node, Tables, Unsupported, digits_of, offset_of, width_of

STEPS = {
    ast.UnaryOperator.Preincrement: ("Add", False),
    ast.UnaryOperator.Predecrement: ("Subtract", False),
    ast.UnaryOperator.Postincrement: ("Add", True),
    ast.UnaryOperator.Postdecrement: ("Subtract", True),
}
SILENT = (ast.AssignmentExpression, ast.AssertionInstanceExpression)


def constant(value: int, width: int, place: int) -> Node:
    return ["constant", format(value % (1 << width), f"0{width}b"), place]


class Expressions:
    def __init__(self, tables: Tables, function: Callable[[ast.SubroutineSymbol], int]) -> None:
        self.tables = tables
        self.function = function
        self.scope: Any = None
        # What stands for the left side in "a += 1", or for a port in its connection.
        self.implied: list[Node] = []
        self.scheduled: set[int] = set()  # The signals that "<=" has been seen to assign.

    def place(self, node: Any) -> int:
        return self.tables.place(node.sourceRange.start)

    def integer(self, expression: ast.Expression) -> int | None:
        value = expression.eval(ast.EvalContext(self.tables.root))
        return int(digits_of(value.convertToInt()), 2) if value and not value.hasUnknown() else None

    def of(self, expression: ast.Expression) -> Node:
        try:
            return self.folded(expression) or self.convert(expression)
        except Unsupported as problem:
            width = width_of(expression.type)
            return ["unsupported", width, str(problem), self.place(expression)]

    def folded(self, expression: ast.Expression) -> Node | None:
        if isinstance(expression, SILENT) or not width_of(expression.type):
            return None
        value = expression.eval(ast.EvalContext(self.tables.root))
        return ["constant", digits_of(value), self.place(expression)] if value else None

    def convert(self, e: ast.Expression) -> Node:
        width = width_of(e.type)
        if isinstance(e, ast.AssignmentExpression):
            return self.assignment(e)
        if isinstance(e, ast.CallExpression):
            return self.call(e)
        if isinstance(e, ast.StreamingConcatenationExpression):
            return ["stream", ["concat", [self.of(s.operand) for s in e.streams]], e.sliceSize]
        if isinstance(e, ast.AssertionInstanceExpression):
            if isinstance(e.body, ast.SimpleAssertionExpr) and not e.body.repetition:
                return self.of(e.body.expr)
            raise Unsupported("a sequence within an expression")
        if not width:
            raise Unsupported(f"a value of type {e.type}")
        if isinstance(e, ast.ValueExpressionBase):
            return self.reference(e.symbol)
        if e.kind in (ast.ExpressionKind.LValueReference, ast.ExpressionKind.EmptyArgument):
            return self.implied[-1]
        if isinstance(e, ast.ConversionExpression):
            return self.conversion(e, width)
        if isinstance(e, ast.UnaryExpression):
            return self.unary(e, width)
        if isinstance(e, ast.BinaryExpression):
            return self.binary(e.op.name, e.left, self.of(e.left), e.right)
        if isinstance(e, ast.ConditionalExpression):
            return ["choice", self.condition(e.conditions), self.of(e.left), self.of(e.right)]
        if isinstance(e, ast.InsideExpression):
            return self.inside(e.left, list(e.rangeList))
        if isinstance(e, ast.ConcatenationExpression):
            return ["concat", [self.of(part) for part in e.operands if width_of(part.type)]]
        if isinstance(e, ast.AssignmentPatternExpressionBase):
            return self.pattern(e, width)
        if isinstance(e, ast.ReplicationExpression):
            return ["repeat", self.of(e.concat), width // width_of(e.concat.type)]
        if isinstance(e, ast.MemberAccessExpression) and isinstance(e.member, ast.FieldSymbol):
            return ["slice", self.sized(e.value), offset_of(e.member, e.value.type), width]
        if isinstance(e, ast.ElementSelectExpression):
            return self.select(e, e.selector, 0)
        if isinstance(e, ast.RangeSelectExpression):
            return self.part(e, width)
        if isinstance(e, ast.MinTypMaxExpression):
            return self.of(e.selected)
        if isinstance(e, ast.DistExpression):
            return self.distribution(e)
        raise Unsupported("this kind of expression")

    def sized(self, e: ast.Expression) -> Node:
        if not width_of(e.type):
            raise Unsupported(f"a value of type {e.type}")
        return self.of(e)

    def reference(self, symbol: Any) -> Node:
        if isinstance(symbol, ast.ModportPortSymbol):
            if symbol.explicitConnection is not None:
                return self.of(symbol.explicitConnection)
            return self.reference(symbol.internalSymbol)
        if isinstance(symbol, ast.ParameterSymbol):
            return ["constant", digits_of(symbol.value), self.tables.place(symbol.location)]
        if isinstance(symbol, (ast.ClockVarSymbol, ast.LocalAssertionVarSymbol)):
            raise Unsupported(f"'{symbol.name}', a variable of a clocking block or a property,")
        return ["signal", self.tables.signal(symbol)]

    def assignment(self, e: ast.AssignmentExpression, source: Node | None = None) -> Node:
        self.tables.note_delay(e.timingControl, self.scope)
        if e.timingControl is not None and not isinstance(e.timingControl, ast.DelayControl):
            raise Unsupported("an event within an assignment")
        streamed = isinstance(e.left, ast.StreamingConcatenationExpression)
        if not streamed and not width_of(e.left.type):
            return ["constant", "", self.place(e)]  # Whatever reads it is unsupported in turn.
        target = self.of(e.left)
        root = e.left.getSymbolReference() if e.isNonBlocking else None
        if isinstance(root, ast.VariableSymbol):
            self.scheduled.add(self.tables.signal(root))
        self.implied.append(source or target)
        value = self.of(e.right)
        self.implied.pop()
        return ["assign", target, value, e.isNonBlocking, False]

    def conversion(self, e: ast.ConversionExpression, width: int) -> Node:
        if isinstance(e.operand, ast.StreamingConcatenationExpression):
            stream = self.of(e.operand)
            spare = width - e.operand.bitstreamWidth
            return ["concat", [stream, ["constant", "0" * spare, self.place(e)]]]
        # A type that is passed down to an operand decides how that is extended.
        propagated = e.conversionKind == ast.ConversionKind.Propagated
        signed = e.type.isSigned if propagated else e.operand.type.isSigned
        operand = self.sized(e.operand)
        if width == width_of(e.operand.type):
            return operand
        return ["resize", operand, width, signed]

    def unary(self, e: ast.UnaryExpression, width: int) -> Node:
        operand = self.sized(e.operand)
        if e.op not in STEPS:
            return ["unary", e.op.name, operand]
        operator, afterwards = STEPS[e.op]
        step = ["binary", operator, operand, constant(1, width, self.place(e)), False, False]
        return ["assign", operand, step, False, afterwards]

    def binary(self, operator: str, typed: Any, left: Node, right: ast.Expression) -> Node:
        if not width_of(typed.type):
            raise Unsupported(f"a value of type {typed.type}")
        signs = [typed.type.isSigned, right.type.isSigned]
        return ["binary", operator, left, self.sized(right), *signs]

    def condition(self, conditions: Any) -> Node:
        if any(part.pattern is not None for part in conditions):
            raise Unsupported("pattern matching")
        return self.join("LogicalAnd", [self.sized(part.expr) for part in conditions])

    @staticmethod
    def join(operator: str, operands: list[Node]) -> Node:
        whole = operands[0]
        for operand in operands[1:]:
            whole = ["binary", operator, whole, operand, False, False]
        return whole

    def inside(self, subject: ast.Expression, members: list[ast.Expression]) -> Node:
        value = self.sized(subject)
        tests = [test for member in members for test in self.tests(subject, value, member)]
        return self.join("LogicalOr", tests or [constant(0, 1, self.place(subject))])

    def tests(self, subject: ast.Expression, value: Node, member: ast.Expression) -> list[Node]:
        if isinstance(member, ast.ValueRangeExpression):
            ends = (("GreaterThanEqual", member.left), ("LessThanEqual", member.right))
            bounds = [
                self.binary(operator, subject, value, end)
                for operator, end in ends
                if not self.is_unbounded(end)
            ]
            return [self.join("LogicalAnd", bounds)]
        if not member.type.isUnpackedArray:
            return [self.binary("WildcardEquality", subject, value, member)]
        element = member.type.canonicalType
        while isinstance(element, ast.FixedSizeUnpackedArrayType):
            element = element.elementType.canonicalType
        size, array = width_of(element), self.sized(member)
        words = (["slice", array, at, size] for at in range(0, width_of(member.type), size))
        wide = (["resize", word, width_of(subject.type), element.isSigned] for word in words)
        return [["binary", "WildcardEquality", value, word, False, False] for word in wide]

    def is_unbounded(self, e: ast.Expression) -> bool:
        if isinstance(e, ast.ConversionExpression):
            return self.is_unbounded(e.operand)
        return isinstance(e, ast.UnboundedLiteral)

    def distribution(self, e: ast.DistExpression) -> Node:
        """In the design's own assertions, a distribution only restricts."""
        return self.inside(
            e.left,
            [i.value for i in e.items if i.weight is None or self.integer(i.weight.expr) != 0],
        )

    def pattern(self, e: ast.AssignmentPatternExpressionBase, width: int) -> Node:
        elements = list(e.elements)
        # As a target, each element comes wrapped in an assignment to itself.
        parts = [
            self.of(part.left if isinstance(part, ast.AssignmentExpression) else part)
            for part in elements
        ]
        if isinstance(e, ast.StructuredAssignmentPatternExpression) and e.type.isArray:
            if e.type.fixedRange.isDescending:
                parts.reverse()  # These are listed from the lowest index.
        return ["repeat", ["concat", parts], width // sum(width_of(p.type) for p in elements)]

    def part(self, e: ast.RangeSelectExpression, width: int) -> Node:
        if e.selectionKind == ast.RangeSelectionKind.Simple:
            return self.select(e, e.right, 0)
        bounds = e.value.type.fixedRange
        count = width * bounds.width // width_of(e.value.type)
        upwards = e.selectionKind == ast.RangeSelectionKind.IndexedUp
        return self.select(e, e.left, 0 if upwards == (bounds.left >= bounds.right) else count - 1)

    def select(self, e: Any, index: ast.Expression, below: int) -> Node:
        """The lowest element that is selected lies so many below the one with the index."""
        base = self.sized(e.value)
        bounds = e.value.type.fixedRange
        stride = width_of(e.value.type) // bounds.width
        count = width_of(e.type) // stride
        at = [self.sized(index), index.type.isSigned, bounds.left, bounds.right]
        return ["select", base, *at, stride, count, below, e.type.isFourState, self.place(e)]

    def call(self, e: ast.CallExpression) -> Node:
        width, place = width_of(e.type), self.place(e)
        if e.isSystemCall:
            return self.system_call(e, width, place)
        function = e.subroutine
        assert isinstance(function, ast.SubroutineSymbol)
        inputs: list[Node | None] = []
        outputs = []
        for formal, actual in zip(function.arguments, e.arguments, strict=True):
            own = ["signal", self.tables.signal(formal)]
            if not width_of(formal.type):
                inputs.append(None)
            elif formal.direction == ast.ArgumentDirection.In:
                inputs.append(self.of(actual))
            elif isinstance(actual, ast.AssignmentExpression):
                out = formal.direction == ast.ArgumentDirection.Out
                inputs.append(None if out else self.of(actual.left))
                outputs.append(self.assignment(actual, own))
            else:
                inputs.append(self.of(actual))
                if ast.VariableFlags.Const not in formal.flags:
                    outputs.append(["assign", self.of(actual), own, False, False])
        return ["call", self.function(function), inputs, outputs, width, place]

    def system_call(self, e: ast.CallExpression, width: int, place: int) -> Node:
        name, arguments = e.subroutineName, list(e.arguments)
        if name in ("$signed", "$unsigned", "$sampled"):
            return self.sized(arguments[0])
        if name in ("$test$plusargs", "$value$plusargs", "$initstate"):
            return constant(0, width, place)
        for written in arguments:
            if isinstance(written, ast.AssignmentExpression) and width_of(written.left.type):
                size = width_of(written.left.type)
                value = ["unsupported", size, name, place]
                if name == "$cast":
                    value = ["resize", self.sized(arguments[1]), size, arguments[1].type.isSigned]
                store = ["assign", self.of(written.left), value, False, False]
                return [
                    "resize",
                    ["concat", [store, ["unsupported", width, name, place]]],
                    width,
                    False,
                ]
        return [
            "system",
            name,
            [self.argument(a) for a in arguments] if width else [],
            width,
            place,
        ]

    def argument(self, e: ast.Expression) -> Node | None:
        absent = (ast.EmptyArgumentExpression, ast.ClockingEventExpression)
        return None if isinstance(e, absent) else self.of(e)
