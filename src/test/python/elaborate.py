"""Elaborates SystemVerilog with slang, given slang's own arguments. Fails on any error."""

import shlex
import sys

from pyslang.driver import Driver

driver = Driver()
driver.addStandardArgs()
ready = (
    driver.parseCommandLine(shlex.join(["slang", *sys.argv[1:]]))
    and driver.processOptions()
    and driver.parseAllSources()
)
sys.exit(0 if ready and driver.runFullCompilation(False) else 1)
