"""Hands over in awkward moments, on the design `link` with an AXI4-Lite bus on each side.

The argument is the design's file. The generated module must be on PYTHONPATH.
"""

import sys

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from link_stim import INPUTS, Mismatch, NoTrace, hand_over, replay, traces, watch


async def start(dut):
    for signal in INPUTS:
        dut[signal.name].value = 0
    dut.rst.value = 1
    Clock(dut.clk, 10, "ns").start(start_high=False)
    watch(dut)
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await ClockCycles(dut.clk, 2)


@cocotb.test()
async def open_requests_are_held_and_answered(dut):
    """The bench has had two reads taken, and offers a third."""
    await start(dut)
    dut.s_arvalid.value = 1
    dut.m_arready.value = 1
    await ClockCycles(dut.clk, 2)
    dut.m_arready.value = 0
    dut.s_araddr.value = 0x5A5
    await RisingEdge(dut.clk)
    trace = await hand_over(dut, cycles=10, seed=3)

    def handshakes(channel):
        return sum(
            trace.value(f"s_{channel}valid", cycle) & trace.value(f"s_{channel}ready", cycle)
            for cycle in range(trace.cycles + 1)
        )

    assert trace.value("s_arvalid", 0) and trace.value("s_araddr", 0) == 0x5A5
    assert handshakes("r") == handshakes("ar") + 2
    reads = [t for t in trace.transactions if t.bus == "s" and t.kind == "read"]
    assert [t.start for t in reads[:3]] == [-3, -2, -1]
    assert reads[2].fields["address"] == 0x5A5


@cocotb.test(expect_error=NoTrace)
async def a_response_needs_a_request(dut):
    await start(dut)
    await hand_over(dut, cycles=0, cover="m_rvalid", end_idle=False)


@cocotb.test()
async def a_second_driver_is_blamed(dut):
    async def meddle():
        await ClockCycles(dut.clk, 6, rising=False)
        dut.s_wdata.value = ~dut.s_wdata.value

    await start(dut)
    cocotb.start_soon(meddle())
    try:
        await replay(dut, next(traces()))
    except Mismatch as mismatch:
        assert "signal s_wdata" in str(mismatch) and "something else drive" in str(mismatch)
    else:
        raise AssertionError("no mismatch")


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=[sys.argv[1]], hdl_toplevel="link", timescale=("1ns", "1ps"))
    sys.exit(get_results(runner.test(test_module="hand_over_bench", hdl_toplevel="link")) != (3, 0))
