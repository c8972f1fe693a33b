"""Where the executable starts, as the program or as one of the solver's worker processes."""

import os
import sys

from quayplan.core.solvers.workers.process import serve_if_asked

try:
    serve_if_asked()
except Exception:  # a windowed build would show a box, though the program does without a lost worker
    os._exit(1)

from quayplan.cli.main import main

# The AppMutex of quayplan.iss. While it exists, the installer and the uninstaller ask to close Quayplan.
RUNNING_MUTEX = "Quayplan.Running"

if sys.platform == "win32":
    import ctypes

    for name in (RUNNING_MUTEX, f"Global\\{RUNNING_MUTEX}"):  # the second is seen from other log-ons too
        ctypes.windll.kernel32.CreateMutexW(None, False, name)  # Windows releases it when the process ends

sys.exit(main())
