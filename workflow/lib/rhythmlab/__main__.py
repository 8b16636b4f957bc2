"""`python -m rhythmlab`, for where the command is not on the PATH."""

import sys

from rhythmlab.cli.main import main

sys.exit(main())
