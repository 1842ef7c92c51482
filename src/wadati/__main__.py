"""``python -m wadati`` is the ``wadati`` command."""

import sys

from wadati.cli import main

if __name__ == "__main__":
    sys.exit(main())
