# Times pyAgrum drawing cases, and then writing them: sampling.py NETWORK OUTPUT COUNT
import json
import resource
import sys
import time

import pyagrum

network, output, count = sys.argv[1:]
# The generator does not keep its network alive.
bn = pyagrum.loadBN(network)
generator = pyagrum.BNDatabaseGenerator(bn)
start = time.perf_counter()
generator.drawSamples(int(count))
drawn = time.perf_counter()
generator.toCSV(output)
end = time.perf_counter()
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps({"drawn": 1000 * (drawn - start), "ms": 1000 * (end - start), "megabytes": megabytes}))
