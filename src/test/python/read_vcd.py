"""Prints every change in a VCD file as pywellen reads it: {name: [[time, value], ...]}."""

import json
import sys

import pywellen


def spell(variable, value):
    """Bit vectors as strings of their full width, and anything else as it is."""
    if isinstance(value, int):
        return format(value, f"0{variable.bitwidth}b")
    return value


changes = {
    variable.full_name: [[time, spell(variable, value)] for time, value in variable.signal]
    for variable in pywellen.Waveform(sys.argv[1]).all_vars()
}
json.dump(changes, sys.stdout)
