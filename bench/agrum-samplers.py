# pyAgrum's samplers, for estimate.js: SAMPLER NETWORK.bif SECONDS, with the cases on standard input.
import json
import sys

import pyagrum

sampler, file, seconds = sys.argv[1:]
pyagrum.setNumberOfThreads(1)
network = pyagrum.loadBN(file)
for case in json.load(sys.stdin):
    engine = getattr(pyagrum, sampler)(network)
    engine.setMaxTime(float(seconds))
    # Only the time may stop it.
    engine.setEpsilon(1e-300)
    engine.setMinEpsilonRate(1e-300)
    engine.setMaxIter(2**31 - 1)
    try:
        engine.setEvidence(case["evidence"])
        # With a target named, most of these samplers fail, so every node is one.
        engine.makeInference()
        labels = network.variable(case["target"]).labels()
        numbers = engine.posterior(case["target"]).tolist()
        print(json.dumps(dict(zip(labels, numbers)), allow_nan=False), flush=True)
    except Exception:
        print("null", flush=True)
