"""scikit-learn's extra trees on flattened curves: reads one JSON request, and prints the timings and predictions."""
import json
import statistics
import sys
import time

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier, ExtraTreesRegressor


def median_seconds(action, repetitions):
    seconds = []
    for _ in range(repetitions):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def run(job):
    x, y, test = (np.array(job[name], dtype=np.float32) for name in ("Features", "Labels", "Test"))
    trees = ExtraTreesClassifier if job["Classifies"] else ExtraTreesRegressor
    model = trees(job["Trees"], max_features=1 / 3, bootstrap=job["OutOfBag"], oob_score=job["OutOfBag"], n_jobs=1, random_state=job["Seed"])
    result = {"FitSeconds": median_seconds(lambda: model.fit(x, y[:, 0] if y.shape[1] == 1 else y), job["Repetitions"])}
    predictions = model.predict(test) if len(test) else model.oob_prediction_
    result["Predictions"] = predictions.reshape(len(predictions), -1).tolist()
    if job["TimesScoring"]:
        result["RowSeconds"] = median_seconds(lambda: model.predict(x[:1]), 21)
        result["BatchSeconds"] = median_seconds(lambda: model.predict(x), 21)
    return result


json.dump([run(job) for job in json.load(sys.stdin)], sys.stdout)
