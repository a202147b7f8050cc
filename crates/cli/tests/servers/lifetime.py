"""What the Python servers share: they say where they are, and end with their standard input."""

import os
import sys
import threading


def announce(port):
    print(f"Serving on http://127.0.0.1:{port}", flush=True)
    threading.Thread(target=lambda: (sys.stdin.read(), os._exit(0)), daemon=True).start()
