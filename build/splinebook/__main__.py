"""`python -m splinebook`, for when the command is not on the PATH."""

import sys

from .cli import main

sys.exit(main())
