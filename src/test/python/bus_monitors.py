"""Plays a trace of the design `link` past another project's bus monitor, and compares the transfers.

Arguments: the design's file, and the protocol. The generated module must be on PYTHONPATH.
"""

import logging
import os
import sys

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import Timer
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.ahb import AHBBus, AHBMonitor
from cocotbext.apb import ApbBus, ApbMonitor
from cocotbext.axi import axil_channels as lite
from cocotbext.axi.stream import define_stream
from link_stim import replay, traces

RESPONSES = {"okay": 0, "error": 1, "slverr": 2, "decerr": 3}


def drained(monitor):
    return [monitor.recv_nowait() for _ in range(monitor.count())]


def stream(dut, valid, ready, data):
    bus, _, _, _, monitor = define_stream("Link", signals=[valid, ready, data])
    seen = monitor(bus.from_prefix(dut, "s"), dut.clk, dut.rst)
    return lambda: [("transfer", None, int(getattr(t, data)), None) for t in drained(seen)]


def apb(dut):
    seen = ApbMonitor(ApbBus.from_prefix(dut, "s"), dut.clk).queue_txn
    return lambda: [("write" if t[0] else "read", t[1], t[2], None) for t in seen]


def ahb_lite(dut):
    signals = {name: name for name in AHBBus._signals} | {"hready": "hready_in"}
    seen = []
    bus = AHBBus.from_prefix(dut, "s", signals=signals)
    AHBMonitor(bus, dut.clk, dut.rst, callback=seen.append)
    return lambda: [
        ("write" if t.mode else "read", t.addr, t.wdata if t.mode else t.rdata, int(t.resp))
        for t in seen
    ]


def axi4_lite(dut):
    monitors = [
        getattr(lite, f"AxiLite{name}Monitor")(
            getattr(lite, f"AxiLite{name}Bus").from_prefix(dut, "s"), dut.clk, dut.rst
        )
        for name in ("AR", "R", "AW", "W", "B")
    ]

    def transfers():
        ar, r, aw, w, b = map(drained, monitors)
        assert len(r) <= len(ar) and len(b) <= min(len(aw), len(w))
        return [("read", int(a.araddr), int(d.rdata), int(d.rresp)) for a, d in zip(ar, r)] + [
            ("write", int(a.awaddr), int(d.wdata), int(e.bresp)) for a, d, e in zip(aw, w, b)
        ]

    return transfers


MONITORS = {
    "valid-ready": lambda dut: stream(dut, "valid", "ready", "data"),
    "axi-stream": lambda dut: stream(dut, "tvalid", "tready", "tdata"),
    "apb": apb,
    "ahb-lite": ahb_lite,
    "axi4-lite": axi4_lite,
}


@cocotb.test()
async def the_monitor_agrees(dut):
    complaints = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = complaints.append
    logging.getLogger().addHandler(handler)
    kind = os.environ["BUS_KIND"]
    (trace,) = traces()
    Clock(dut.clk, 10, "ns").start(start_high=False)
    playing = cocotb.start_soon(replay(dut, trace))
    await Timer(1, "ns")
    seen = MONITORS[kind](dut)
    await playing
    await Timer(1, "ns")

    theirs = sorted(seen(), key=lambda transfer: transfer[0])
    ours = [
        (t.kind, t.fields.get("address"), t.fields["data"], RESPONSES.get(t.fields.get("response")))
        for t in sorted(trace.transactions, key=lambda t: t.kind)
        if t.bus == "s" and t.end is not None
    ]
    if kind == "apb":  # Its monitor reports no response, and each transfer a cycle late.
        ended = [t for t in trace.transactions if t.bus == "s" and t.end is not None]
        ended.sort(key=lambda t: t.kind)
        ours = [(*o[:3], None) for o, t in zip(ours, ended) if t.end < trace.cycles]
    assert not complaints, complaints[0].getMessage()
    assert len(ours) > 20
    assert theirs == ours


if __name__ == "__main__":
    os.environ["BUS_KIND"] = sys.argv[2]
    runner = get_runner("icarus")
    runner.build(sources=[sys.argv[1]], hdl_toplevel="link", timescale=("1ns", "1ps"))
    sys.exit(get_results(runner.test(test_module="bus_monitors", hdl_toplevel="link")) != (1, 0))
