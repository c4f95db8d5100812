"""An ordinary cocotb bench of the APB timer: a driver, a monitor and a scoreboard.

Random transfers never find the timer's two keys. The last lines of each test get there by equistim.
"""

import random
from pathlib import Path

import cocotb
from apb_timer_stim import hand_over, replay, traces, watch
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

KEY, CONTROL, STATUS = range(3)


async def transfer(dut, write, address, data=0):
    """The driver: one APB transfer, and then the bus is idle."""
    dut.psel.value = 1
    dut.pwrite.value = write
    dut.paddr.value = address
    dut.pwdata.value = data
    await RisingEdge(dut.pclk)
    dut.penable.value = 1
    await RisingEdge(dut.pclk)
    while not dut.pready.value:
        await RisingEdge(dut.pclk)
    dut.psel.value = 0
    dut.penable.value = 0


class Scoreboard:
    """Watches the bus, whoever drives it, and checks the protocol and the interrupt."""

    def __init__(self, dut):
        self.dut = dut
        self.transfers = []
        self.interrupts = 0
        cocotb.start_soon(self.monitor())

    async def monitor(self):
        dut = self.dut
        request, keys, started, irq = None, 0, False, False
        while True:
            await RisingEdge(dut.pclk)
            if dut.presetn.value != 1:
                request, keys, started, irq = None, 0, False, False
                continue
            if dut.irq.value and not irq:
                assert started, "an interrupt, but nobody started the timer"
                self.interrupts += 1
            irq = bool(dut.irq.value)
            pins = (int(dut.pwrite.value), int(dut.paddr.value), int(dut.pwdata.value))
            if request is None:
                assert not dut.penable.value, "an access with no setup cycle"
                request = pins if dut.psel.value else None
                continue
            assert dut.psel.value and dut.penable.value and pins == request, "a broken transfer"
            if dut.pready.value:
                self.transfers.append(request)
                (write, address, data), request = request, None
                if write:
                    started |= address == CONTROL and keys == 2
                    wanted = {0xC0DE: 1, 0xFEED: 2 if keys == 1 else 0}
                    keys = wanted.get(data, 0) if address == KEY else 0
                elif address == STATUS:
                    assert int(dut.prdata.value) >> 4 == irq, "STATUS differs from the pin"


async def start(dut):
    for pin in (dut.presetn, dut.psel, dut.penable, dut.pwrite, dut.paddr, dut.pwdata):
        pin.value = 0
    Clock(dut.pclk, 10, "ns").start()
    await ClockCycles(dut.pclk, 2)
    dut.presetn.value = 1
    return Scoreboard(dut)


async def random_transfers(dut, count):
    for _ in range(count):
        await transfer(dut, random.getrandbits(1), random.randrange(3), random.getrandbits(16))
        await ClockCycles(dut.pclk, random.randrange(2))


@cocotb.test()
async def stored_traces(dut):
    scoreboard = await start(dut)
    for trace in traces():
        await replay(dut, trace)
    assert scoreboard.interrupts >= 5


@cocotb.test()
async def live_hand_over(dut):
    watch(dut)
    scoreboard = await start(dut)
    await random_transfers(dut, 50)
    assert scoreboard.interrupts == 0

    trace = await hand_over(dut, target="irq && lock == HALF_OPEN")
    for transaction in trace.transactions:
        cocotb.log.info("%s", transaction)

    await random_transfers(dut, 10)
    await RisingEdge(dut.pclk)
    assert scoreboard.interrupts >= 1
    assert len(scoreboard.transfers) == 50 + len(trace.transactions) + 10


if __name__ == "__main__":
    runner = get_runner("icarus")
    design = Path(__file__).resolve().parent.parent / "bus" / "apb_timer.sv"
    runner.build(sources=[design], hdl_toplevel="apb_timer", timescale=("1ns", "1ps"))
    tests, failures = get_results(runner.test(test_module="timer_bench", hdl_toplevel="apb_timer"))
    raise SystemExit(failures or not tests)
