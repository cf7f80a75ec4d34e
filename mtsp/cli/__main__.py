import sys

from mtsp.cli import main

if __name__ == "__main__":
    sys.exit(main())
