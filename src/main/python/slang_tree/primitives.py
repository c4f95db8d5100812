"""Verilog's gates, as continuous assignments."""

from expressions import Expressions
from pyslang import ast
from tables import Node

GATES = {"and": "BinaryAnd", "or": "BinaryOr", "xor": "BinaryXor"}
INVERTED = {"nand": "and", "nor": "or", "xnor": "xor", "not": "buf"}
INVERTED |= {"notif0": "bufif0", "notif1": "bufif1"}


def assignments(gate: ast.PrimitiveInstanceSymbol, value: Expressions, place: int) -> list[Node]:
    """The target and the value of each output."""
    pins = list(gate.portConnections)
    outputs = [value.of(pin.left) for pin in pins if isinstance(pin, ast.AssignmentExpression)]
    inputs = [value.of(pin) for pin in pins if not isinstance(pin, ast.AssignmentExpression)]
    inputs = [["resize", pin, 1, False] for pin in inputs]
    name = gate.primitiveType.name
    plain = INVERTED.get(name, name)
    if plain in ("pullup", "pulldown"):
        return [[output, ["constant", str(int(plain == "pullup")), place]] for output in outputs]
    if plain not in (*GATES, "buf", "bufif0", "bufif1"):
        return [
            [output, ["unsupported", 1, f"the primitive '{name}'", place]] for output in outputs
        ]
    result = value.join(GATES[plain], inputs) if plain in GATES else inputs[0]
    if name in INVERTED:
        result = ["unary", "BitwiseNot", result]
    if plain.startswith("bufif"):
        sides = [result, ["constant", "z", place]]
        result = ["choice", inputs[1], *(sides if plain == "bufif1" else reversed(sides))]
    return [[output, result] for output in outputs]
