"""The ports of the top, and how a bench declares an object for one that is no plain vector."""

import re
from typing import Any

from compiling import Refusal
from pyslang import ast
from tables import Tables, width_of


def interfaces_of(symbol: Any, path: str) -> list[tuple[str, ast.InstanceSymbol]]:
    """The instances behind an interface port, which may be an array."""
    if isinstance(symbol, ast.InstanceArraySymbol):
        return [
            found
            for n, element in enumerate(symbol.elements)
            for found in interfaces_of(element, f"{path}[{symbol.range.lower + n}]")
        ]
    return [(path, symbol)] if isinstance(symbol, ast.InstanceSymbol) else []


def declaration(kind: ast.Type) -> tuple[str, str]:
    """The text before and after the name of a variable of this type."""
    after = ""
    while isinstance(kind.canonicalType, ast.FixedSizeUnpackedArrayType):
        array = kind.canonicalType
        after += f"[{array.range.left}:{array.range.right}]"
        kind = array.elementType
    if kind.isIntegral and not kind.isEnum:
        base = "logic" if kind.isFourState else "bit"
        return f"{base}{' signed' if kind.isSigned else ''} [{kind.bitWidth - 1}:0]", after
    return re.sub(r"^\$unit::", "", kind.lexicalPath), after


def refusal(port: Any, tables: Tables, what: str) -> Refusal:
    return Refusal.at("port", tables, port.location, f"the port '{port.name}' is {what}")


def export(port: Any, tables: Tables) -> dict[str, Any]:
    place = tables.place(port.location)
    entry: dict[str, Any] = {"name": port.name, "place": place}
    if isinstance(port, ast.InterfacePortSymbol):
        connected, modport = port.connection
        instances = interfaces_of(connected, port.name)
        if not instances or port.isGeneric:
            raise refusal(port, tables, "an interface of no fixed type")
        listed = {p.name: p.direction.name for p in modport or [] if hasattr(p, "direction")}
        entry["signals"] = [
            [tables.signal(member), listed.get(member.name, "Any")]
            for _, instance in instances
            for member in instance.body
            if isinstance(member, (ast.NetSymbol, ast.VariableSymbol)) and width_of(member.type)
        ]
        bounds = "".join(f"[{r.left}:{r.right}]" for r in port.declaredRange or [])
        own = ", ".join(f".{pin.name}()" for pin in instances[0][1].body.portList)
        entry |= {"interface": True, "before": port.interfaceDef.name, "after": f"{bounds} ({own})"}
        return entry
    if not isinstance(port, ast.PortSymbol) or not width_of(port.type):
        raise refusal(port, tables, "not made of a fixed number of bits")
    if port.internalExpr is not None or not isinstance(port.internalSymbol, ast.ValueSymbol):
        raise refusal(port, tables, "an expression, and not a signal")
    entry["signals"] = [[tables.signal(port.internalSymbol), port.direction.name]]
    entry["before"], entry["after"] = declaration(port.type)
    return entry
