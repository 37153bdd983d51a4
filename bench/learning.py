# Times pyAgrum's learning: learning.py count|round|em NETWORK CASES
import csv
import json
import math
import resource
import sys
import time

import numpy
import pyagrum

task, network, cases = sys.argv[1:]
# By default it starts more threads than a small machine has cores, and is slower.
pyagrum.setNumberOfThreads(1)
bn = pyagrum.loadBN(network)


def evidences():
    with open(cases, newline="") as file:
        for row in csv.DictReader(file):
            yield {name: value for name, value in row.items() if value != "?"}


def log_likelihood(model):
    engine = pyagrum.LazyPropagation(model)
    total = 0
    for evidence in evidences():
        engine.setEvidence(evidence)
        total += math.log(engine.evidenceProbability())
    return total


def em_round():
    """One inference per case, and a posterior only for the families that have a blank."""
    engine = pyagrum.LazyPropagation(bn)
    # In the order of the axes of each table as an array.
    families = {name: list(reversed(bn.cpt(name).names)) for name in bn.names()}
    counts = {name: numpy.zeros(bn.cpt(name).toarray().shape) for name in families}
    places = {name: {it: at for at, it in enumerate(bn.variable(name).labels())} for name in families}
    for evidence in evidences():
        engine.setEvidence(evidence)
        engine.makeInference()
        for name, family in families.items():
            blank = [it for it in family if it not in evidence]
            cells = tuple(places[it][evidence[it]] if it in evidence else slice(None) for it in family)
            if len(blank) > 1:
                counts[name][cells] += engine.jointPosterior(set(blank)).reorganize(blank[::-1]).toarray()
            else:
                counts[name][cells] += engine.posterior(blank[0]).toarray() if blank else 1
    return {name: it / numpy.maximum(it.sum(axis=-1, keepdims=True), 1e-300) for name, it in counts.items()}


def learn():
    learner = pyagrum.BNLearner(cases, bn, ["?"])
    # Without a prior, it refuses a row that no case reaches.
    learner.useSmoothingPrior(1e-9)
    if task == "em":
        learner.useEM(1e-7, 0)
        learner.EMsetMaxTime(60)
    return learner.learnParameters(bn, False), learner.EMnbrIterations() if task == "em" else 1


start, cpu = time.perf_counter(), time.process_time()
learned, rounds = (em_round(), 1) if task == "round" else learn()
result = {
    "ms": 1000 * (time.perf_counter() - start),
    "cpu": 1000 * (time.process_time() - cpu),
    "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    "rounds": rounds,
}
if task == "em":
    result["logLikelihood"] = log_likelihood(learned)
print(json.dumps(result))
