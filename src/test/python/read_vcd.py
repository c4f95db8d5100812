"""Prints every change in a VCD file as pywellen reads it: {name: [[time, value], ...]}.

With --list it prints pairs instead, since two variables may have one name.
"""

import json
import struct
import sys

import pywellen


def spell(variable, value):
    """Bit vectors as strings of their full width, and reals by their exact bits."""
    if isinstance(value, float):
        return f"real {struct.unpack('>Q', struct.pack('>d', value))[0]:x}"
    if isinstance(value, int):
        return format(value, f"0{variable.bitwidth}b")
    return value


changes = [
    (variable.full_name, [[time, spell(variable, value)] for time, value in variable.signal])
    for variable in pywellen.Waveform(sys.argv[1]).all_vars()
]
json.dump(changes if "--list" in sys.argv else dict(changes), sys.stdout)
