"""Where the executable starts, as the program or as one of the solver's worker processes."""

import os
import sys

from quayplan.core.solvers.workers.process import serve_if_asked

try:
    serve_if_asked()
except Exception:  # a windowed build would show a box, though the program does without a lost worker
    os._exit(1)

from quayplan.cli.main import main

if sys.platform == "linux":
    # Our loader has read this already. A spreadsheet program that we open must not load our libraries.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so a worker's loader sets it again

sys.exit(main())
