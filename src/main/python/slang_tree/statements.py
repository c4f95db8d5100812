"""Statements, as lists that start with their kind. Every jump leaves a numbered block."""

from typing import Any

from expressions import Expressions, constant
from properties import Property
from pyslang import ast
from tables import Node, Tables, Unsupported, width_of

NOTHING: Node = ["block", -1, []]
CHECKS = {"Assert": "ASSERT", "Assume": "ASSUME", "Restrict": "ASSUME", "Expect": "ASSERT"}
WILDCARDS = {"Normal": "CaseEquality", "WildcardJustZ": "CaseZ", "WildcardXOrZ": "CaseX"}


def reads_signal(e: ast.Expression) -> bool:
    symbols: list[ast.Symbol] = []

    def note(node: Any) -> None:
        if isinstance(node, ast.ValueExpressionBase):
            symbols.append(node.symbol)

    e.visit(note)
    return any(isinstance(symbol, (ast.NetSymbol, ast.VariableSymbol)) for symbol in symbols)


class Statements:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.expressions = Expressions(tables, self.function)
        self.loops: list[tuple[int, int]] = []
        self.functions: list[ast.SubroutineSymbol] = []
        self.default_clock: ast.TimingControl | None = None
        self.default_disable: ast.Expression | None = None

    def function(self, symbol: ast.SubroutineSymbol) -> int:
        tables = self.tables
        if symbol not in tables.function_numbers:
            if ast.MethodFlags.DPIImport in symbol.flags:
                raise Unsupported(f"the foreign function '{symbol.name}'")
            entry: dict[str, Any] = {}
            tables.function_numbers[symbol] = len(tables.functions)
            tables.functions.append(entry)
            result = symbol.returnValVar
            entry["arguments"] = [self.local(formal) for formal in symbol.arguments]
            entry["result"] = self.local(result) if result else -1
            self.functions.append(symbol)
            entry["body"] = ["block", tables.label(symbol), [self.of(symbol.body)]]
            self.functions.pop()
        return tables.function_numbers[symbol]

    def local(self, variable: ast.ValueSymbol) -> int:
        number = self.tables.signal(variable)
        self.tables.signals[number]["kind"] = "LOCAL"
        return number

    def of(self, s: ast.Statement | None) -> Node:
        if s is None:
            return NOTHING
        try:
            return self.convert(s)
        except Unsupported as problem:
            return self.unsupported(s, str(problem))

    def unsupported(self, s: ast.Statement, cause: str) -> Node:
        """It lists the variables that the statement writes, whose values are then not known."""
        written: set[int] = set()

        def note_target(node: Any) -> None:
            if isinstance(node, ast.ValueExpressionBase) and isinstance(
                node.symbol, ast.VariableSymbol
            ):
                written.add(self.tables.signal(node.symbol))

        def note(node: Any) -> None:
            if isinstance(node, ast.AssignmentExpression):
                root = node.left.getSymbolReference()
                if isinstance(root, ast.ValueSymbol):
                    written.add(self.tables.signal(root))
                else:
                    node.left.visit(note_target)
            elif isinstance(node, ast.UnaryExpression) and node.op.name.endswith("crement"):
                node.operand.visit(note_target)

        s.visit(note)
        return ["unsupported", cause, self.expressions.place(s), sorted(written)]

    def convert(self, s: ast.Statement) -> Node:
        value = self.expressions
        if isinstance(s, (ast.EmptyStatement, ast.ProceduralCheckerStatement)):
            return NOTHING
        if isinstance(s, ast.StatementList):
            return ["block", -1, [self.of(inner) for inner in s.list]]
        if isinstance(s, ast.BlockStatement) and s.blockKind == ast.StatementBlockKind.Sequential:
            return self.block(s)
        if isinstance(s, ast.ExpressionStatement):
            return self.evaluation(s.expr)
        if isinstance(s, ast.VariableDeclStatement):
            return self.declaration(s.symbol)
        if isinstance(s, ast.ConditionalStatement):
            return self.choice(s)
        if isinstance(s, ast.CaseStatement):
            return self.case(s)
        if isinstance(s, ast.TimedStatement) and isinstance(s.timing, ast.DelayControl):
            self.tables.note_delay(s.timing, value.scope)
            return ["block", -1, [["delay", value.place(s)], self.of(s.stmt)]]
        if isinstance(s, (ast.ImmediateAssertionStatement, ast.ConcurrentAssertionStatement)):
            return self.check(s, "")
        return self.jump(s) or self.loop(s)

    def block(self, s: ast.BlockStatement) -> Node:
        symbol = s.blockSymbol
        if symbol is None:
            return self.of(s.body)
        if isinstance(s.body, (ast.ImmediateAssertionStatement, ast.ConcurrentAssertionStatement)):
            return self.check(s.body, symbol.name)
        return ["block", self.tables.label(symbol), [self.of(s.body)]]

    def choice(self, s: ast.ConditionalStatement) -> Node:
        """What parameters alone rule out is no part of the design."""
        condition = self.expressions.condition(s.conditions)
        if condition[0] == "constant" and not reads_signal(s.conditions[0].expr):
            return self.of(s.ifTrue if "1" in condition[1] else s.ifFalse)
        arms = [self.arm(s.ifTrue, s), self.arm(s.ifFalse, s.ifFalse) if s.ifFalse else None]
        return ["if", condition, *arms, self.expressions.place(s)]

    def arm(self, s: ast.Statement, head: Any) -> Node:
        return [self.of(s), self.expressions.place(head)]

    def evaluation(self, e: ast.Expression) -> Node:
        value = self.expressions
        if isinstance(e, ast.CallExpression) and e.subroutineName in ("$readmemh", "$readmemb"):
            return self.image(e)
        node = value.of(e)
        if node[0] == "unsupported" and isinstance(e, ast.AssignmentExpression):
            raise Unsupported(node[2])
        return ["evaluate", node]

    def image(self, e: ast.CallExpression) -> Node:
        name, target, *ends = e.arguments
        text = name.eval(ast.EvalContext(self.tables.root))
        if not text:
            raise Unsupported("a file name that is not constant")
        array = target.left if isinstance(target, ast.AssignmentExpression) else target
        return [
            "image",
            text.convertToStr().value,
            16 if e.subroutineName == "$readmemh" else 2,
            self.expressions.of(array),
            self.tables.type(array.type),
            [self.expressions.of(end) for end in ends],
            self.expressions.place(e),
        ]

    def declaration(self, variable: ast.VariableSymbol) -> Node:
        automatic = variable.lifetime == ast.VariableLifetime.Automatic
        if not (automatic or self.functions) or not width_of(variable.type):
            return NOTHING
        start = variable.initializer
        return ["declare", self.local(variable), self.expressions.of(start) if start else None]

    def case(self, s: ast.CaseStatement) -> Node:
        value = self.expressions
        subject = value.sized(s.expr)
        items = []
        for item in s.items:
            members = list(item.expressions)
            if s.condition == ast.CaseStatementCondition.Inside:
                test = value.inside(s.expr, members)
            else:
                operator = WILDCARDS[s.condition.name]
                tests = [value.binary(operator, s.expr, subject, member) for member in members]
                test = value.join("LogicalOr", tests)
            items.append([test, self.arm(item.stmt, members[0])])
        default = None
        if s.defaultCase:
            written = s.defaultCase.syntax  # its parent starts at the keyword
            default = self.arm(s.defaultCase, written.parent if written else s.defaultCase)
        return ["case", items, default, subject, self.named_values(s), value.place(s)]

    def named_values(self, s: ast.CaseStatement) -> list[Node]:
        """The value of each constant item, with its name if it has one: they may be states."""
        values = []
        for member in (member for item in s.items for member in item.expressions):
            symbol = member.getSymbolReference() or getattr(
                getattr(member, "operand", None), "symbol", None
            )
            value = self.expressions.folded(member)
            if value:
                values.append([value[1], symbol.name if symbol else ""])
        return values

    def jump(self, s: ast.Statement) -> Node | None:
        if isinstance(s, ast.BreakStatement):
            return ["leave", self.loops[-1][0]]
        if isinstance(s, ast.ContinueStatement):
            return ["leave", self.loops[-1][1]]
        if isinstance(s, ast.DisableStatement):
            return ["leave", self.tables.label(s.target.getSymbolReference())]
        if not isinstance(s, ast.ReturnStatement):
            return None
        function = self.functions[-1]
        leave = ["leave", self.tables.label(function)]
        if s.expr is None or not width_of(s.expr.type):
            return leave
        result = ["signal", self.tables.signal(function.returnValVar)]
        store = ["assign", result, self.expressions.of(s.expr), False, False]
        return ["block", -1, [["evaluate", store], leave]]

    def loop(self, s: Any) -> Node:
        value, place = self.expressions, self.expressions.place(s)
        kinds = (ast.ForLoopStatement, ast.ForeachLoopStatement, ast.RepeatLoopStatement)
        if not isinstance(s, (*kinds, ast.WhileLoopStatement, ast.DoWhileLoopStatement)):
            raise Unsupported("a statement that waits, forks or forces")
        whole, turn = self.tables.label(), self.tables.label()
        self.loops.append((whole, turn))
        body: Node = ["block", turn, [self.of(s.body)]]
        self.loops.pop()
        if isinstance(s, ast.ForLoopStatement):
            steps = [["evaluate", value.of(step)] for step in s.steps]
            test = value.of(s.stopExpr) if s.stopExpr else constant(1, 1, place)
            parts: list[Node] = [["evaluate", value.of(first)] for first in s.initializers]
            parts.append(["while", test, ["block", -1, [body, *steps]], place])
        elif isinstance(s, ast.ForeachLoopStatement):
            for dimension in reversed([d for d in s.loopDims if d.loopVar is not None]):
                if dimension.range is None:
                    raise Unsupported("an array of no fixed size")
                ends = [dimension.range.left, dimension.range.right]
                body = ["each", self.local(dimension.loopVar), *ends, body]
            parts = [body]
        elif isinstance(s, ast.RepeatLoopStatement):
            parts = [["repeat", value.sized(s.count), s.count.type.isSigned, body, place]]
        else:
            parts = [body] if isinstance(s, ast.DoWhileLoopStatement) else []
            parts.append(["while", value.sized(s.cond), body, place])
        return ["block", whole, parts]

    def check(self, s: Any, label: str) -> Node:
        value = self.expressions
        entry: dict[str, Any] = {
            "kind": CHECKS.get(s.assertionKind.name, "COVER"),
            "label": label,
            "place": value.place(s),
            "concurrent": isinstance(s, ast.ConcurrentAssertionStatement),
        }
        written = Property(value)
        try:
            entry["restricts"] = s.assertionKind == ast.AssertionKind.Restrict
            if entry["concurrent"]:
                entry["text"] = written.text(s.propertySpec)
                clock = written.clock or self.default_clock
                disable = written.disable or self.default_disable
                entry["clock"] = self.events(clock) if clock else None
                entry["disable"] = value.of(disable) if disable else None
            else:
                entry["text"] = written.atom(s.cond)
            entry["atoms"] = written.atoms
        except Unsupported as problem:
            entry["problem"] = str(problem)
        return ["check", entry]

    def events(self, timing: ast.TimingControl) -> list[Node]:
        if isinstance(timing, ast.EventListControl):
            return [event for part in timing.events for event in self.events(part)]
        if not isinstance(timing, ast.SignalEventControl):
            raise Unsupported("this kind of event")
        source = timing.expr
        if isinstance(source, ast.ArbitrarySymbolExpression):
            if isinstance(source.symbol, ast.ClockingBlockSymbol):
                return self.events(source.symbol.event)
        guard = self.expressions.of(timing.iffCondition) if timing.iffCondition else None
        edge = {"PosEdge": "RISE", "NegEdge": "FALL", "BothEdges": "BOTH"}.get(timing.edge.name)
        return [[self.expressions.sized(source), edge or "CHANGE", guard]]
