"""`python -m quayplan.cli`."""

import sys

from quayplan.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
