# Times pyAgrum reading and solving an influence diagram: decisions.py FILE DECISION…
import json
import sys
import time

import pyagrum

file, *order = sys.argv[1:]
times = []
while len(times) < 5 and sum(times) < 3000:
    start = time.perf_counter()
    diagram = pyagrum.InfluenceDiagram()
    diagram.loadBIFXML(file)
    solver = pyagrum.ShaferShenoyLIMIDInference(diagram)
    solver.addNoForgettingAssumption(order)
    solver.makeInference()
    utility = solver.MEU()["mean"]
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"ms": sorted(times)[len(times) // 2], "utility": utility}))
