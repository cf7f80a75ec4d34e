"""A script that runs its arguments as a command, and kills that once its own input closes.

The input closes however the caller ends. OSRM does not watch for that, and neither does an executor.
"""

import os
import subprocess
import sys
import threading

if __name__ == "__main__":
    try:
        child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL)
    except OSError as error:
        sys.exit(f"[error] {error}")

    def end_with_the_caller() -> None:
        os.read(0, 1)
        child.kill()

    threading.Thread(target=end_with_the_caller, daemon=True).start()
    sys.exit(child.wait() != 0)
