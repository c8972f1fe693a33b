"""Where the executable starts."""

import os
import sys

from quayplan.cli.main import main

if sys.platform == "linux":
    # Our loader has read this already. A spreadsheet program that we open must not load our libraries.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

sys.exit(main())
