"""Blanks the branches that parameters rule out, in blocks that slang cannot make sense of.

Such a branch often has a reversed range or an empty replication. Simulators let that pass, and
slang gives up the whole block.
"""

import re
from typing import Any

import pyslang
from pyslang import ast, syntax

Span = tuple[str, int, int]


def bind(expression: Any, scope: Any) -> ast.Expression:
    """Binds as the argument of a system function, which is the only way that pyslang offers."""
    context = ast.ASTContext(scope, ast.LookupLocation.max)
    binder = scope.compilation.getSystemSubroutine("$signed")
    bound: ast.Expression = binder.bindArgument(0, context, expression, [])
    return bound


def dead_spans(block: ast.ProceduralBlockSymbol, manager: pyslang.SourceManager) -> set[Span]:
    spans: set[Span] = set()

    def note(node: Any) -> None:
        if isinstance(node, syntax.ConditionalStatementSyntax):
            condition = bind(node.predicate.conditions[0].expr, block.parentScope)
            value = condition.eval(ast.EvalContext(block))
            if value:
                dead: Any = (
                    getattr(node.elseClause, "clause", None) if value.isTrue() else node.statement
                )
                if dead is not None:
                    start, end = dead.sourceRange.start, dead.sourceRange.end
                    if manager.isFileLoc(start) and manager.isFileLoc(end):
                        spans.add((manager.getFileName(start), start.offset, end.offset))

    block.syntax.visit(note)
    return spans


def prune(root: ast.Symbol, manager: pyslang.SourceManager, texts: dict[str, str]) -> bool:
    """Returns whether it changed a text. Every instance of a block must agree that a branch is dead."""
    instances: dict[tuple[int, int], list[ast.ProceduralBlockSymbol]] = {}

    def note(node: Any) -> ast.VisitAction:
        if isinstance(node, ast.ProceduralBlockSymbol):
            instances.setdefault((node.location.buffer.id, node.location.offset), []).append(node)
        if isinstance(node, ast.GenerateBlockSymbol) and node.isUninstantiated:
            return ast.VisitAction.Skip
        leads_on = isinstance(node, ast.InstanceSymbol) or getattr(node, "isScope", False)
        return ast.VisitAction.Advance if leads_on else ast.VisitAction.Skip

    root.visit(note)
    changed = False
    for blocks in instances.values():
        if any(block.body.bad for block in blocks):
            spans = set.intersection(*(dead_spans(block, manager) for block in blocks))
            # An outer span comes after those within it.
            for file, start, end in sorted((s for s in spans if s[0] in texts), reverse=True):
                text = texts[file].encode()
                blank = b";" + re.sub(rb"[^\n]", b" ", text[start + 1 : end])
                changed |= blank != text[start:end]
                texts[file] = (text[:start] + blank + text[end:]).decode()
    return changed
