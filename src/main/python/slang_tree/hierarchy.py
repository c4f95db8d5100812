"""Walks the instances of a design, and lists their signals, constants and processes flat."""

import re
from dataclasses import dataclass, replace
from typing import Any

import ports
import primitives
import pruning
import pyslang
from compiling import Refusal
from pyslang import ast, syntax
from statements import Statements
from tables import Node, Tables, Unsupported, digits_of, width_of

# The name that slang gives a generate block that has none.
UNNAMED = re.compile(r"genblk\d+")


@dataclass(frozen=True)
class Scope:
    """A place in the hierarchy: a name and some indices for each level below the top."""

    path: tuple[tuple[str, str], ...] = ()
    portable: bool = True  # Simulators do not agree on the names of unnamed blocks.
    bound: bool = False

    def into(self, name: str, indices: str = "") -> "Scope":
        return replace(self, path=(*self.path, (name, indices)))


class Hierarchy:
    def __init__(self, top: ast.InstanceSymbol, manager: pyslang.SourceManager) -> None:
        self.top = top
        self.tables = Tables(manager, top)
        self.statements = Statements(self.tables)
        self.value = self.statements.expressions
        self.scopes: dict[Scope, int] = {}
        self.names: list[Node] = []
        self.constants: list[Node] = []
        self.processes: list[dict[str, Any]] = []
        self.instances: list[Node] = []

    def export(self) -> dict[str, Any]:
        for port in self.top.body.portList:
            if isinstance(port, ast.InterfacePortSymbol):
                for path, instance in ports.interfaces_of(port.connection[0], ""):
                    self.members(instance.body, Scope().into(port.name, path))
        self.members(self.top.body, Scope())
        packages = self.packages()
        listed = [ports.export(port, self.tables) for port in self.top.body.portList if port.name]
        return {
            "top": self.top.definition.name,
            "ports": listed,
            "packages": packages,
            "names": self.names,
            "constants": self.constants,
            "processes": self.processes,
            "instances": self.instances,
            "scopes": [[scope.path, scope.portable, scope.bound] for scope in self.scopes],
            "signals": self.tables.signals,
            "types": self.tables.types,
            "functions": self.tables.functions,
            "places": list(self.tables.places),
            "longestDelay": min(round(self.tables.longest_delay), 10**15),
        }

    def number(self, scope: Scope) -> int:
        return self.scopes.setdefault(scope, len(self.scopes))

    def packages(self) -> list[str]:
        compilation = self.top.body.compilation
        packages = [package for package in compilation.getPackages() if package.name != "std"]
        for owner in [*packages, *compilation.getCompilationUnits()]:
            for member in map(self.unwrapped, owner):
                if isinstance(member, (ast.ParameterSymbol, ast.EnumValueSymbol)):
                    if owner.name:
                        self.constant(member, Scope(), f"{owner.name}::{member.name}")
                    if self.top.body.lookupName(member.name) is member:
                        self.constant(member, Scope(), member.name)
                elif isinstance(member, ast.VariableSymbol):
                    self.value.scope = owner
                    self.initialiser(member, Scope())
        return [package.name for package in packages]

    @staticmethod
    def unwrapped(member: ast.Symbol) -> ast.Symbol:
        return member.wrapped if isinstance(member, ast.TransparentMemberSymbol) else member

    def constant(self, symbol: Any, scope: Scope, name: str) -> None:
        if width_of(symbol.type) and symbol.value:
            kind = self.tables.type(symbol.type)
            self.constants.append([self.number(scope), name, kind, digits_of(symbol.value)])

    def members(self, body: Any, scope: Scope) -> None:
        statements = self.statements
        outer = (statements.default_clock, statements.default_disable)
        if isinstance(body, ast.InstanceBodySymbol):
            statements.default_clock = statements.default_disable = None
        self.defaults(body)
        for member in body:
            self.value.scope = body
            self.member(self.unwrapped(member), scope)
        statements.default_clock, statements.default_disable = outer

    def defaults(self, body: Any) -> None:
        """slang keeps no symbol for these two, so they are looked up in the scope's syntax."""
        for item in getattr(body.syntax, "members", None) or []:
            if isinstance(item, syntax.GenerateRegionSyntax):
                self.defaults_among(list(item.members), body)
            else:
                self.defaults_among([item], body)

    def defaults_among(self, items: list[Any], body: Any) -> None:
        for item in items:
            if isinstance(item, syntax.DefaultDisableDeclarationSyntax):
                self.statements.default_disable = pruning.bind(item.expr, body)
            elif isinstance(item, syntax.DefaultClockingReferenceSyntax):
                self.statements.default_clock = body.lookupName(item.name.valueText).event
            elif isinstance(item, syntax.ClockingDeclarationSyntax):
                if item.globalOrDefault.valueText == "default":
                    blocks = (m for m in body if isinstance(m, ast.ClockingBlockSymbol))
                    self.statements.default_clock = next(
                        b.event for b in blocks if b.syntax is item
                    )

    def member(self, m: ast.Symbol, scope: Scope) -> None:
        if isinstance(m, (ast.NetSymbol, ast.VariableSymbol)):
            self.name(m, scope)
            self.initialiser(m, scope)
        elif isinstance(m, (ast.ParameterSymbol, ast.EnumValueSymbol)):
            self.constant(m, scope, m.name)
        elif isinstance(m, ast.ContinuousAssignSymbol):
            self.tables.note_delay(m.delay, self.value.scope)
            weak = any(s is not None and s.name[:4] in ("Weak", "Pull") for s in m.driveStrength)
            self.assign(self.value.of(m.assignment), m, scope, weak)
        elif isinstance(m, ast.ProceduralBlockSymbol):
            self.procedure(m, scope)
        elif isinstance(m, ast.GenerateBlockArraySymbol):
            inner = replace(scope, portable=scope.portable and not UNNAMED.fullmatch(m.name))
            for block in m.entries:
                self.members(block, inner.into(m.externalName, f"[{int(block.arrayIndex)}]"))
        elif isinstance(m, ast.GenerateBlockSymbol) and not m.isUninstantiated:
            named = replace(scope, portable=scope.portable and not UNNAMED.fullmatch(m.name))
            self.members(m, named.into(m.externalName))
        elif isinstance(m, ast.StatementBlockSymbol):
            self.block(m, scope.into(m.name) if m.name else None, scope)
        elif isinstance(m, (ast.InstanceSymbolBase, ast.InstanceArraySymbol)):
            self.instance(m, scope, m.name, "")
        elif isinstance(m, ast.InterfacePortSymbol) and scope.path:
            for path, instance in ports.interfaces_of(m.connection[0], ""):
                for signal in instance.body:
                    if isinstance(signal, (ast.NetSymbol, ast.VariableSymbol)):
                        self.name(signal, scope.into(m.name, path), alias=True)
        elif isinstance(m, ast.NetAliasSymbol):
            first, *others = [self.value.of(net) for net in m.netReferences]
            for other in others:
                self.process("JOIN", m, scope, ["evaluate", ["assign", first, other, False, False]])

    def block(self, block: Any, named: Scope | None, scope: Scope) -> None:
        """The static variables of a block of statements. In one with no name, they have none."""
        for member in block:
            if isinstance(member, ast.StatementBlockSymbol):
                self.block(
                    member, named.into(member.name) if named and member.name else None, scope
                )
            elif isinstance(member, ast.VariableSymbol):
                if member.lifetime == ast.VariableLifetime.Static:
                    self.initialiser(member, scope)
                    if named:
                        self.name(member, named)

    def name(self, symbol: ast.ValueSymbol, scope: Scope, alias: bool = False) -> None:
        if width_of(symbol.type):
            self.names.append([self.number(scope), self.tables.signal(symbol), alias])

    def initialiser(self, symbol: Any, scope: Scope) -> None:
        if symbol.initializer is not None and width_of(symbol.type):
            target = ["signal", self.tables.signal(symbol)]
            store = ["assign", target, self.value.of(symbol.initializer), False, False]
            if isinstance(symbol, ast.NetSymbol):
                self.tables.note_delay(symbol.delay, self.value.scope)
                self.assign(store, symbol, scope)
            else:
                self.process("DECLARED", symbol, scope, ["evaluate", store])

    def assign(self, store: Node, at: ast.Symbol, scope: Scope, weak: bool = False) -> None:
        self.process("PULL" if weak else "ASSIGN", at, scope, ["evaluate", store])

    def process(self, kind: str, at: ast.Symbol, scope: Scope, body: Node, **more: Any) -> None:
        place = self.tables.place(at.location)
        entry = {"kind": kind, "place": place, "scope": self.number(scope), "body": body}
        self.processes.append(entry | more)

    def procedure(self, m: ast.ProceduralBlockSymbol, scope: Scope) -> None:
        kinds, body = ast.ProceduralBlockKind, m.body
        if body.bad:
            cause = (
                "this block has an unknown system task, or an error in a branch that is never taken"
            )
            raise Refusal.at("source", self.tables, m.location, cause)
        if m.procedureKind == kinds.Final:
            return
        if m.procedureKind == kinds.Initial:
            self.process("INITIAL", m, scope, self.statements.of(body))
            return
        inner = body
        while isinstance(inner, ast.BlockStatement):
            inner = inner.body
        if m.procedureKind in (kinds.AlwaysComb, kinds.AlwaysLatch) or self.is_check(inner):
            self.process("ALWAYS", m, scope, self.statements.of(body))
            return
        try:
            if not isinstance(inner, ast.TimedStatement):
                raise Unsupported("a block that does not begin with its event")
            implicit = isinstance(inner.timing, ast.ImplicitEventControl)
            events = [] if implicit else self.statements.events(inner.timing)
            self.value.scheduled = set()
            run = self.statements.of(inner.stmt)
            scheduled = sorted(self.value.scheduled)
            self.process("ALWAYS", m, scope, run, events=events, scheduled=scheduled)
        except Unsupported as problem:
            self.process("ALWAYS", m, scope, self.statements.unsupported(body, str(problem)))

    @staticmethod
    def is_check(s: ast.Statement) -> bool:
        return isinstance(s, (ast.ConcurrentAssertionStatement, ast.ImmediateAssertionStatement))

    def instance(self, m: Any, scope: Scope, name: str, indices: str) -> None:
        if isinstance(m, ast.InstanceArraySymbol):
            for n, element in enumerate(m.elements):
                self.instance(element, scope, name, f"{indices}[{m.range.lower + n}]")
        elif isinstance(m, ast.PrimitiveInstanceSymbol):
            self.tables.note_delay(m.delay, self.value.scope)
            place = self.tables.place(m.location)
            for target, value in primitives.assignments(m, self.value, place):
                weak = m.primitiveType.name.startswith("pull")
                self.assign(["assign", target, value, False, False], m, scope, weak)
        else:
            bound = scope.bound or self.is_bound(m) or isinstance(m, ast.CheckerInstanceSymbol)
            inner = replace(scope, bound=bound).into(name, indices)
            if isinstance(m, ast.InstanceSymbol):
                self.instances.append([self.number(inner), m.definition.name])
                for connection in m.portConnections:
                    self.connect(connection.port, connection.expression, m, inner)
            self.members(m.body, inner)

    @staticmethod
    def is_bound(instance: ast.Symbol) -> bool:
        node = instance.syntax
        while node is not None and not isinstance(node, syntax.BindDirectiveSyntax):
            node = node.parent
        return node is not None

    def inner_side(self, port: Any) -> Node | None:
        if isinstance(port, ast.MultiPortSymbol):
            return ["concat", [self.inner_side(part) for part in port.ports]]
        if not isinstance(port, ast.PortSymbol) or port.isNullPort or not width_of(port.type):
            return None
        if port.internalExpr is not None:
            return self.value.of(port.internalExpr)
        return self.value.reference(port.internalSymbol)

    def connect(self, port: Any, outer: ast.Expression | None, at: Any, scope: Scope) -> None:
        inner = self.inner_side(port)
        if inner is None or outer is None:
            return
        if port.direction == ast.ArgumentDirection.In:
            self.assign(["assign", inner, self.value.of(outer), False, False], at, scope)
        elif port.direction == ast.ArgumentDirection.Out and isinstance(
            outer, ast.AssignmentExpression
        ):
            self.assign(self.value.assignment(outer, inner), at, scope)
        else:
            other = self.value.of(
                outer.left if isinstance(outer, ast.AssignmentExpression) else outer
            )
            self.process("JOIN", at, scope, ["evaluate", ["assign", inner, other, False, False]])
