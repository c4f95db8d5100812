"""What the parts of the tree refer to by number: places, types, signals and functions."""

from typing import Any

import pyslang
from pyslang import ast

Node = list[Any]


class Unsupported(Exception):
    """A construct that has no meaning as gates."""


def width_of(kind: ast.Type) -> int:
    """The bits of a value; 0 for a type that is not made of a fixed number of them."""
    kind = kind.canonicalType
    if kind.isIntegral:
        return kind.bitWidth
    if isinstance(kind, ast.FixedSizeUnpackedArrayType):
        return kind.range.width * width_of(kind.elementType)
    if isinstance(kind, ast.UnpackedStructType):
        widths = [width_of(field.type) for field in fields_of(kind)]
        return sum(widths) if all(widths) else 0
    return 0


def fields_of(kind: Any) -> list[ast.FieldSymbol]:
    return [member for member in kind if isinstance(member, ast.FieldSymbol)]


def offset_of(field: ast.FieldSymbol, owner: ast.Type) -> int:
    """From the least significant bit. As in a packed structure, the first member is highest."""
    if owner.isIntegral:
        return field.bitOffset
    return sum(width_of(f.type) for f in fields_of(owner.canonicalType)[field.fieldIndex + 1 :])


def digits_of(value: Any) -> str:
    """A constant as 0, 1, x and z, most significant first."""
    if isinstance(value, pyslang.ConstantValue):
        value = value.value
    if isinstance(value, list):
        return "".join(digits_of(element) for element in value)
    if not isinstance(value, pyslang.SVInt):
        raise Unsupported("a value that is no vector of bits")
    if value.hasUnknown:
        return "".join(str(value[bit]) for bit in reversed(range(value.bitWidth))).lower()
    unsigned = value.slice(value.bitWidth - 1, 0)
    unsigned.setSigned(False)
    return unsigned.toString(pyslang.LiteralBase.Binary, False).zfill(value.bitWidth)


class Tables:
    def __init__(self, manager: pyslang.SourceManager, root: ast.Symbol) -> None:
        self.manager = manager
        self.root = root
        self.places: dict[tuple[str, int], int] = {}
        self.types: list[dict[str, Any]] = []
        self.signals: list[dict[str, Any]] = []
        self.functions: list[dict[str, Any]] = []
        self.longest_delay = 0.0
        self.type_numbers: dict[ast.Type, int] = {}
        self.signal_numbers: dict[ast.Symbol, int] = {}
        self.function_numbers: dict[ast.Symbol, int] = {}
        self.label_numbers: dict[object, int] = {}

    def place(self, location: pyslang.SourceLocation) -> int:
        where = self.manager.getFullyExpandedLoc(location)
        key = (self.manager.getFileName(where), self.manager.getLineNumber(where))
        return self.places.setdefault(key, len(self.places))

    def label(self, key: object | None = None) -> int:
        """The number of a block that a statement can leave; a new one for no key."""
        return self.label_numbers.setdefault(key or object(), len(self.label_numbers))

    def type(self, declared: ast.Type) -> int:
        kind = declared.canonicalType
        if kind not in self.type_numbers:
            entry = self.describe(kind)
            self.type_numbers[kind] = len(self.types)
            self.types.append(entry)
        return self.type_numbers[kind]

    def describe(self, kind: ast.Type) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "width": width_of(kind),
            "signed": kind.isSigned,
            "fourState": kind.isFourState,
            "packed": kind.isIntegral,
        }
        if isinstance(kind, ast.EnumType):
            entry = dict(self.types[self.type(kind.baseType)])
            values = [member for member in kind if isinstance(member, ast.EnumValueSymbol)]
            entry["labels"] = [[digits_of(label.value), label.name] for label in values]
        elif isinstance(kind, (ast.PackedArrayType, ast.FixedSizeUnpackedArrayType)):
            entry["range"] = [kind.range.left, kind.range.right]
            entry["element"] = self.type(kind.elementType)
        elif entry["width"] and (kind.isStruct or kind.isPackedUnion):
            entry["members"] = [
                [field.name, self.type(field.type), offset_of(field, kind)]
                for field in fields_of(kind)
                if width_of(field.type)
            ]
        return entry

    def signal(self, symbol: ast.ValueSymbol) -> int:
        """A signal has no name until the walk through the hierarchy comes to it."""
        if symbol not in self.signal_numbers:
            self.signal_numbers[symbol] = len(self.signals)
            is_net = isinstance(symbol, ast.NetSymbol)
            self.signals.append(
                {
                    "leaf": symbol.name,
                    "type": self.type(symbol.type),
                    "place": self.place(symbol.location),
                    "kind": self.net_kind(symbol) if is_net else self.variable_kind(symbol),
                }
            )
        return self.signal_numbers[symbol]

    @staticmethod
    def net_kind(net: Any) -> str:
        kinds = {"WAnd": "AND", "TriAnd": "AND", "WOr": "OR", "TriOr": "OR", "Tri0": "LOW"}
        kinds |= {"Tri1": "HIGH", "Supply0": "LOW", "Supply1": "HIGH"}
        return kinds.get(net.netType.netKind.name, "WIRE")

    @staticmethod
    def variable_kind(variable: Any) -> str:
        automatic = getattr(variable, "lifetime", None) != ast.VariableLifetime.Static
        return "LOCAL" if automatic else "VARIABLE"

    def note_delay(self, timing: ast.TimingControl | None, scope: ast.Scope) -> None:
        """Keeps the longest delay, in picoseconds, so that a clock can be made slower than it."""
        amount = getattr(timing, "expr1", None) or getattr(timing, "expr", None)
        if amount is None or not isinstance(timing, (ast.DelayControl, ast.Delay3Control)):
            return
        value = amount.eval(ast.EvalContext(self.root))
        if value and not value.hasUnknown() and scope.timeScale is not None:
            base = scope.timeScale.base
            unit = base.magnitude.value * 1000.0 ** (4 - base.unit.value)
            self.longest_delay = max(self.longest_delay, value.convertToReal().value * unit)
