# Times ProbLog's lfi on each model named, beside its .ev file, in one process. It prints a JSON line for each.
import json
import logging
import os
import sys
import time

from problog.learning.lfi import lfi_wrapper

logging.disable(logging.WARNING)
OPTIONS = {"max_iter": 10000, "min_improv": 1e-10, "normalize": True}


def learn(model):
    start, cpu = time.perf_counter(), sum(os.times()[:4])
    try:
        score, _, _, rounds, lfi = lfi_wrapper(model, [model[:-3] + ".ev"], None, OPTIONS)
    except Exception as error:
        return {"error": type(error).__name__}
    ms, cpu = time.perf_counter() - start, sum(os.times()[:4]) - cpu
    return {"ms": 1000 * ms, "cpu": 1000 * cpu, "score": score, "rounds": rounds, "model": lfi.get_model()}


learn(sys.argv[1])
for model in sys.argv[1:]:
    print(json.dumps(learn(model)), flush=True)
