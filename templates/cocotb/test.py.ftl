<#assign stim = cocotb.module>
"""Written by equistim ${version}: replays ${traces} trace(s) of ${cycles} cycle(s), seed ${seed}.

Run it with python or with pytest, from any folder. SIM names the simulator; the default is icarus.
"""

import os
import sys
import tempfile

import cocotb
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import Verilog, get_runner

from ${stim} import DESIGN, FOLDER, replay, traces


@cocotb.test()
async def stored_traces(dut: object) -> None:
    """Every trace, or with +trace=<i> that one."""
    only = cocotb.plusargs.get("trace")
    played = 0
    for trace in traces():
        if only is None or only == str(trace.number):
            await replay(dut, trace, drive_clock=True)
            played += 1
    assert played, f"trace {only} is not in vectors.txt"


def test_stored_traces() -> None:
    """Builds the design, and runs the test above."""
    simulator = os.environ.get("SIM", "icarus")
    runner = get_runner(simulator)
    numbers = [trace.number for trace in traces()]
    # Where the reset leaves initialised registers alone, each trace needs an unused design.
    runs = [[f"+trace={number}"] for number in numbers] if DESIGN["needs_power_up"] else [[]]
    sys.path.insert(0, str(FOLDER))
    with tempfile.TemporaryDirectory(prefix="equistim-cocotb-") as build:
        runner.build(
            sources=[Verilog(FOLDER / source) for source in DESIGN["sources"]],
            includes=DESIGN["includes"],
            defines=DESIGN["defines"],
            parameters=DESIGN["parameters"],
            hdl_toplevel=DESIGN["top"],
            build_args=["-Wno-fatal"] if simulator == "verilator" else [],
            build_dir=build,
            timescale=("1ns", "1ps"),
        )
        for plusargs in runs:
            results = runner.test(
                test_module="test_${stim}",
                hdl_toplevel=DESIGN["top"],
                plusargs=plusargs,
                test_dir=FOLDER,
                results_xml=os.path.join(build, "results.xml"),
            )
            if get_results(results) != (1, 0):
                raise SystemExit("EQUISTIM FAIL")
<#if !uniform>
    print("EQUISTIM these traces come from a search, and are not uniform")
</#if>
    print(f"EQUISTIM PASS {len(numbers)} trace(s) of {DESIGN['cycles']} cycle(s)")


if __name__ == "__main__":
    test_stored_traces()
