"""Has slang elaborate a design, and writes its tree as JSON: request.json in, tree.json out.

The Java records in equistim.internal.rtl.elaborate say what each part means.
"""

import json
import sys
import threading
from pathlib import Path

from compiling import Compiler, Refusal
from hierarchy import Hierarchy


def main() -> None:
    compiler = Compiler(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    try:
        answer = Hierarchy(compiler.elaborate(), compiler.manager).export()
    except Refusal as refusal:
        answer = {"refusal": refusal.kind, "details": refusal.details}
    answer.update(compiler.dependencies())
    Path(sys.argv[2]).write_text(json.dumps(answer, separators=(",", ":")), encoding="utf-8")


if __name__ == "__main__":
    # A chain of a thousand "else if" is as many levels of recursion.
    sys.setrecursionlimit(200_000)
    threading.stack_size(512 << 20)
    worker = threading.Thread(target=main)
    worker.start()
    worker.join()
