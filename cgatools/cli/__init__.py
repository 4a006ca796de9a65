"""One thin module per command."""

import gc
import os
import time

STARTED = time.monotonic() - time.process_time()
"""When the process began, near enough: time limits count from here."""

# No command multiplies dense matrices, and starting these threads slows the import of numpy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Imports make many objects and no garbage, so looking for some only slows the start.
USUAL_THRESHOLDS = gc.get_threshold()
gc.set_threshold(200_000)
