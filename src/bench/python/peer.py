"""Has another sampler draw from a CNF: peer.py unigen|waps FILE.cnf SAMPLES. Prints JSON last."""

import json
import shutil
import sys


def unigen(path: str, samples: int) -> int:
    from pyunigen import Sampler

    sampler = Sampler()
    projection: list[int] = []
    with open(path) as lines:
        for line in lines:
            if line.startswith("c ind"):
                projection = [int(word) for word in line.split()[2:-1]]
            elif not line.startswith("p"):
                sampler.add_clause([int(word) for word in line.split()[:-1]])
    # UniGen knows only the variables up to the last that a clause has.
    sampler.add_clause([max(projection), -max(projection)])
    return len(sampler.sample(num=samples, sampling_set=projection)[-1])


def waps(path: str, samples: int) -> int:
    from waps import sampler

    if not shutil.which("Dsharp_PCompile"):
        raise FileNotFoundError("its compiler Dsharp_PCompile is not on PATH")

    drawer = sampler(cnfFile=path)
    drawer.compile()
    drawer.parse()
    drawer.annotate()
    return len(list(drawer.sample(totalSamples=samples)))


peer, cnf, wanted = sys.argv[1:]
try:
    drawn = {"unigen": unigen, "waps": waps}[peer](cnf, int(wanted))
except Exception as failure:
    sys.exit(f"error: {peer} does not run: {failure!r}")
if drawn < int(wanted):
    sys.exit(f"error: {peer} gave only {drawn} samples")
print("\n" + json.dumps({"samples": drawn}))
