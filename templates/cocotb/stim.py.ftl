"""Written by equistim ${version}: plays stimuli into a design under cocotb 2.

    await replay(dut, trace)              # one of traces(), from reset
    watch(dut)                            # at the start of a test, and then at any time:
    await hand_over(dut, cover="full")    # a new trace, from the state that the design is in

The design is described in design.json, and the stored traces are in the files beside it.
"""

from __future__ import annotations

import csv
import json
import logging
import os
import random
import re
import shlex
import subprocess
import tempfile
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.handle import IntegerObject
from cocotb.simtime import get_sim_time
from cocotb.task import Task
from cocotb.triggers import FallingEdge, NullTrigger, RisingEdge, Timer, Trigger

FOLDER = Path(__file__).resolve().parent
DESIGN: dict[str, Any] = json.loads((FOLDER / "design.json").read_text(encoding="utf-8"))

_HISTORY = 256
_STEP = re.compile(r"\\(\S+) |([A-Za-z_][\w$]*)|\[(-?\d+)]")
_log = logging.getLogger("cocotb.equistim")


class Mismatch(AssertionError):
    """The simulation has left the trace."""


class NoTrace(Exception):
    """No legal trace starts in the present state. The message says why."""


@dataclass(frozen=True)
class Signal:
    """A word of the design, and its place in a row."""

    name: str
    reference: str  # below the top, as Verilog spells it; empty if it cannot be named
    offset: int
    width: int
    may_be_unknown: bool

    def of(self, row: int) -> int:
        return row >> self.offset & (1 << self.width) - 1


INPUTS, RESETS, REGISTERS, OUTPUTS = (
    tuple(Signal(**signal) for signal in DESIGN[kind])
    for kind in ("inputs", "resets", "registers", "outputs")
)
_BY_NAME = {signal.name: signal for signal in OUTPUTS + REGISTERS + RESETS + INPUTS}


@dataclass(frozen=True)
class Transaction:
    """A transfer on a bus. A field is a number, a name such as "okay", or "x"."""

    bus: str
    start: int
    end: int | None  # None if it is still open when the trace ends
    kind: str
    fields: dict[str, int | str]


@dataclass(frozen=True)
class Trace:
    """The inputs of each cycle, with the registers and outputs to expect in it."""

    number: int
    rows: tuple[int, ...]
    known: tuple[int, ...]  # for each row, the bits that depend on no x
    transactions: tuple[Transaction, ...]

    @property
    def cycles(self) -> int:
        """Its clock edges. It has values for each cycle from 0 to this one."""
        return len(self.rows) - 1

    def value(self, signal: str, cycle: int) -> int:
        """The unsigned value of an input, a register or an output."""
        return _BY_NAME[signal].of(self.rows[cycle])


def traces(folder: Path = FOLDER) -> Iterator[Trace]:
    """The stored traces, one at a time."""
    path = folder / "vectors.txt"
    transactions = _transactions(folder / "transactions.csv")
    with path.open(encoding="ascii") as file:
        cycles, count, masked = _header(file.readline(), "equistim-vectors", path)
        for _ in range(count):
            lines = [file.readline() for _ in range(cycles + 2)]
            if not lines[-1].endswith("\n"):
                raise ValueError(f"{path} is cut off")
            number = int(lines[0].split()[1])
            rows, known = [], []
            for line in lines[1:]:
                chunks = line.split()
                half = len(chunks) // 2 if masked else len(chunks)
                rows.append(int("".join(chunks[:half]), 16))
                known.append(int("".join(chunks[half:]), 16) if masked else -1)
            yield Trace(number, tuple(rows), tuple(known), tuple(transactions.get(number, ())))


async def replay(dut: Any, trace: Trace, *, pins: Any = None, drive_clock: bool = False) -> None:
    """Resets the design, plays a stored trace, and raises Mismatch where the design leaves it.

    `dut` is the design's instance. Its inputs are written in `pins`, which is by default the same.
    The bench runs the clock, unless `drive_clock` is set.
    """
    probe = _Probe(dut, pins)
    clock: _Clocking = _OwnClock(probe) if drive_clock else _BenchClock(probe)
    prefix = list(_prefix())
    await clock.begin()
    if prefix and RESETS and drive_clock:
        # A flop whose clock stands still needs an edge of its reset.
        probe.drive(prefix[0] ^ sum(1 << reset.offset for reset in RESETS))
        await clock.pause()
    if DESIGN["is_netlist"] and REGISTERS:
        await _load_netlist(probe, clock, (prefix or trace.rows)[0])
    for row in prefix:
        await clock.open_cycle()
        probe.drive(row)
        await clock.settle()
        await clock.close_cycle()
    await _play(probe, clock, trace, deposits=DESIGN["deposits"])


def watch(dut: Any) -> None:
    """Records the latest cycles until the test ends, so that hand_over knows what is under way."""
    if dut not in _watchers or _watchers[dut].task.done():
        _watchers[dut] = _Watcher(_Probe(dut, None))


async def hand_over(
    dut: Any,
    *,
    cover: str | Sequence[str] = (),
    target: str | Sequence[str] = (),
    assume: str | Sequence[str] = (),
    cycles: int | None = None,
    seed: int | None = None,
    end_idle: bool = True,
    arguments: Sequence[str] = (),
    pins: Any = None,
) -> Trace:
    """Asks equistim for a trace from the present state, plays it, and returns it.

    The constraints are added to those that this module was generated with. The trace begins with the
    clock's next active edge; or after watch(), with the one that has just come, if no time has
    passed since. It ends with an active edge, and nothing else may drive the inputs meanwhile.
    With `end_idle`, each bus on which we make the requests is idle in the last cycle.
    If there is no such trace, this raises NoTrace, and has driven nothing.
    """
    probe = _Probe(dut, pins)
    clock = _BenchClock(probe)
    watcher = _watchers.get(dut)
    if watcher is None or watcher.task.done():
        if DESIGN["remembers"]:
            _log.warning("watch(dut) was not called, so only one cycle shows what is under way")
        await clock.settle()
        history = [probe.row()]
    else:
        await NullTrigger()  # The watcher may be waiting its turn at this very edge.
        if watcher.time != get_sim_time():
            await clock.settle()
            await NullTrigger()
        history = list(watcher.rows)
    options = [
        f"--cycles={DESIGN['cycles'] if cycles is None else cycles}",
        f"--seed={random.getrandbits(31) if seed is None else seed}",
        *(f"--target={bus}.idle" for bus in DESIGN["requesters"] if end_idle),
        *arguments,
    ]
    for option, given in (("--cover", cover), ("--target", target), ("--assume", assume)):
        options += [f"{option}={text}" for text in ([given] if isinstance(given, str) else given)]
    trace = _ask([f"edge {row}" for row in history], options)
    await _play(probe, clock, trace, live=True)
    return trace


async def _play(
    probe: _Probe, clock: _Clocking, trace: Trace, *, deposits: bool = False, live: bool = False
) -> None:
    for cycle, (row, known) in enumerate(zip(trace.rows, trace.known)):
        await clock.open_cycle()
        probe.drive(row)
        if cycle == 0 and deposits:
            await clock.pause()
            probe.deposit(row)
        await clock.settle()
        probe.compare(row, known, live, f"trace {trace.number} cycle {cycle}")
        if cycle < trace.cycles:
            await clock.close_cycle()
    await clock.end()


async def _load_netlist(probe: _Probe, clock: _Clocking, row: int) -> None:
    """A netlist has no reset, so its module has ports through which an edge loads it."""
    await clock.open_cycle()
    probe.pins["equistim_load"].value = 1
    width = sum(register.width for register in REGISTERS)
    probe.pins["equistim_state"].value = row >> REGISTERS[0].offset & (1 << width) - 1
    await clock.settle()
    await clock.close_cycle()
    probe.pins["equistim_load"].value = 0


def _ask(state: list[str], options: list[str]) -> Trace:
    """Runs equistim, which takes no simulation time."""
    launcher = str(cocotb.plusargs.get("equistim_bin", DESIGN["launcher"]))
    # These two are set for the simulator's own Python, and would mislead the one that runs slang.
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
    environment.setdefault("EQUISTIM_CALLER", str(os.getpid()))
    with tempfile.TemporaryDirectory(prefix="equistim-live-") as scratch:
        file, out = Path(scratch, "state"), Path(scratch, "out")
        file.write_text("\n".join([f"equistim-state 1 {DESIGN['width']}", *state, ""]))
        emit = "--emit=vectors,transactions" if DESIGN["has_buses"] else "--emit=vectors"
        command = [*shlex.split(launcher), *shlex.split(DESIGN["command"]), *options, emit]
        done = subprocess.run(
            [*command, "--threads=1", "--json", f"--state={file}", f"--out={out}"],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=environment,
            check=False,
        )
        if done.returncode == 1 and "no legal trace" in done.stderr:
            raise NoTrace(done.stderr.strip())
        if done.returncode != 0:
            raise RuntimeError(f"equistim ended with status {done.returncode}: {done.stderr}")
        if not json.loads(done.stdout)["uniform"]:
            _log.info("this trace comes from a search, and is not uniform")
        return list(traces(out))[0]


def _header(line: str, kind: str, path: Path) -> list[int]:
    words = line.split()
    if words[:3] != [kind, "1", str(DESIGN["width"])]:
        raise ValueError(f"{path} was not written for this module")
    return [int(word) for word in words[3:]]


def _prefix() -> Iterator[int]:
    """The rows that lead from power-up to cycle 0."""
    if DESIGN["prefix_cycles"]:
        path = FOLDER / "prefix.txt"
        first, *lines = path.read_text(encoding="ascii").splitlines()
        if _header(first, "equistim-prefix", path) != [len(lines)]:
            raise ValueError(f"{path} is cut off")
        yield from (int(line.replace(" ", ""), 16) for line in lines)


def _transactions(path: Path) -> dict[int, list[Transaction]]:
    found: dict[int, list[Transaction]] = {}
    if DESIGN["has_buses"]:
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                trace, bus, start, end, kind = (
                    row.pop(key) for key in ("trace", "bus", "start", "end", "kind")
                )
                fields = {k: int(v) if v.isdigit() else v for k, v in row.items() if v}
                found.setdefault(int(trace), []).append(
                    Transaction(bus, int(start), int(end) if end else None, kind, fields)
                )
    return found


class _Probe:
    """The simulator's handles for the words of a row."""

    def __init__(self, dut: Any, pins: Any) -> None:
        self.dut = dut
        self.pins = dut if pins is None else pins
        self.driven = [(s, self.find(self.pins, s.reference)) for s in INPUTS + RESETS]
        self.ports = [(s, self.find(dut, s.reference)) for s in INPUTS + RESETS]
        self.outputs = [(s, self.find(dut, s.reference)) for s in OUTPUTS]
        self.registers: list[tuple[Signal, Any]] = []
        self.hidden: list[str] = []
        for signal in REGISTERS:
            try:
                self.registers.append((signal, self.find(dut, signal.reference)))
            except LookupError:
                self.hidden.append(signal.name)
        if self.hidden and dut not in _warned:
            _warned.add(dut)
            names = ", ".join(self.hidden[:8])
            _log.warning("%d register(s) cannot be seen, nor compared: %s", len(self.hidden), names)

    @staticmethod
    def find(handle: Any, reference: str) -> Any:
        try:
            for escaped, plain, index in _STEP.findall(reference):
                handle = handle[int(index) if index else escaped or plain]
            if reference and hasattr(handle, "value"):
                return handle
        except (LookupError, AttributeError, TypeError):
            pass
        raise LookupError(f"the simulator shows no signal {reference!r} in the design")

    def drive(self, row: int) -> None:
        for signal, handle in self.driven:
            self._write(signal, handle, row)

    def deposit(self, row: int) -> None:
        if self.hidden:
            raise LookupError(f"no inputs lead to this start, and {self.hidden[0]} cannot be set")
        for signal, handle in self.registers:
            self._write(signal, handle, row)

    def row(self) -> str:
        """The present values as binary digits, with x for what is not read."""
        digits = ["x"] * DESIGN["width"]
        for signal, handle in self.ports + self.registers:
            digits[signal.offset : signal.offset + signal.width] = self._read(signal, handle)[::-1]
        return "".join(reversed(digits))

    def compare(self, row: int, known: int, live: bool, place: str) -> None:
        for signal, handle in self.ports + self.registers + self.outputs:
            digits = self._read(signal, handle)
            ones = int(re.sub("[^1]", "0", digits), 2)
            undecided = int(digits.replace("1", "0").replace("x", "1"), 2)
            wrong = (ones ^ signal.of(row)) & ~undecided
            # A simulator spreads an x further than gates do.
            if not signal.may_be_unknown and not (live and known != -1):
                wrong |= undecided
            if wrong & signal.of(known):
                found = f"'b{digits}" if undecided else f"'h{ones:x}"
                cause = "; does something else drive it?" if signal in INPUTS + RESETS else ""
                raise Mismatch(
                    f"{place} signal {signal.name}: is {found}, expected 'h{signal.of(row):x}{cause}"
                )

    @staticmethod
    def _read(signal: Signal, handle: Any) -> str:
        value = handle.value
        if isinstance(value, int):
            return format(value & (1 << signal.width) - 1, f"0{signal.width}b")
        digits = re.sub("[^01]", "x", str(value))
        if len(digits) != signal.width:
            raise Mismatch(
                f"{signal.name} has {len(digits)} bit(s), not {signal.width}; "
                "is this the same design, with the same parameters?"
            )
        return digits

    @staticmethod
    def _write(signal: Signal, handle: Any, row: int) -> None:
        value = signal.of(row)
        negative = isinstance(handle, IntegerObject) and value >> signal.width - 1
        handle.value = value - (1 << signal.width) if negative else value


class _Clocking:
    """The moments of a cycle. Each waits for nothing, unless a subclass says so."""

    async def begin(self) -> None:
        """Comes before a trace."""

    async def open_cycle(self) -> None:
        """Waits until the inputs may change."""

    async def pause(self) -> None:
        """Lets what was written take effect."""

    async def settle(self) -> None:
        """Waits until the values are to be compared."""

    async def close_cycle(self) -> None:
        """Lets the cycle's edges pass."""

    async def end(self) -> None:
        """Comes after a trace."""


class _BenchClock(_Clocking):
    """Inputs change after an active edge, and values are compared as the next one sees them."""

    def __init__(self, probe: _Probe) -> None:
        clock = DESIGN["clocks"][0]
        if len(DESIGN["clocks"]) > 1 or not clock["is_port"]:
            raise ValueError("this needs a design with one clock; use replay with drive_clock=True")
        handle = probe.find(probe.dut, clock["reference"])
        edges: list[Trigger] = [RisingEdge(handle), FallingEdge(handle)]
        self.active, self.inactive = edges if clock["rising"] else edges[::-1]

    async def begin(self) -> None:
        await self.pause()

    async def open_cycle(self) -> None:
        if DESIGN["between_edges"]:
            await self.inactive
            await self.pause()

    async def pause(self) -> None:
        await Timer(1, "step")

    async def settle(self) -> None:
        await self.active


class _OwnClock(_Clocking):
    """Every edge lies on a grid of ticks, and a tick is five steps."""

    def __init__(self, probe: _Probe) -> None:
        self.clocks = [
            (clock, probe.find(probe.pins, clock["reference"]))
            for clock in DESIGN["clocks"]
            if clock["is_port"]
        ]
        self.setup: int = DESIGN["setup_steps"]
        self.tick = 0

    async def begin(self) -> None:
        for clock, handle in self.clocks:
            handle.value = not clock["rising"]

    async def pause(self) -> None:
        await self._steps(1)

    async def settle(self) -> None:
        await self._steps(self.setup - 1)

    async def close_cycle(self) -> None:
        for edge in range(2 * DESIGN["clocks"][0]["half_period"]):
            await self._steps(5 if edge else 1)
            for clock, handle in self.clocks:
                handle.value = (self.tick // clock["half_period"] % 2 == 0) == clock["rising"]
            self.tick += 1
        await self._steps(5 - self.setup)

    async def end(self) -> None:
        await self.begin()
        await self._steps(5)

    @staticmethod
    async def _steps(count: int) -> None:
        if count:
            await Timer(count * DESIGN["step_ps"], "ps", round_mode="ceil")


class _Watcher:
    """The rows that the latest active edges saw."""

    def __init__(self, probe: _Probe) -> None:
        self.rows: deque[str] = deque(maxlen=_HISTORY)
        self.time: float | None = None  # of the latest edge, unless that was in reset
        self.task: Task[None] = cocotb.start_soon(self._run(probe, _BenchClock(probe)))

    async def _run(self, probe: _Probe, clock: _BenchClock) -> None:
        while True:
            await clock.settle()
            self.rows.append(probe.row())
            self.time = None if _in_reset(self.rows[-1]) else get_sim_time()


def _in_reset(row: str) -> bool:
    return any(row[-1 - s.offset] == level for s, level in zip(RESETS, DESIGN["reset_levels"]))


_watchers: dict[Any, _Watcher] = {}
_warned: set[Any] = set()
