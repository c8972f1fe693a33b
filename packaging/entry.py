"""Where the executable starts."""

import sys

from quayplan.cli.main import main

sys.exit(main())
