"""scikit-learn's extra trees and ridge on flattened curves: reads a JSON request, prints timings and predictions."""
import json
import statistics
import sys
import time

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier, ExtraTreesRegressor
from sklearn.linear_model import RidgeCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def median_seconds(action, repetitions):
    seconds = []
    for _ in range(repetitions):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def create(job):
    if job["IsRidge"]:
        return make_pipeline(StandardScaler(), RidgeCV(np.logspace(-3, 5, 17)))
    trees = ExtraTreesClassifier if job["Classifies"] else ExtraTreesRegressor
    return trees(
        job["Trees"],
        max_features=1 / 3,
        min_samples_leaf=job["LeafSize"],
        bootstrap=job["OutOfBag"],
        oob_score=job["OutOfBag"],
        n_jobs=1,
        random_state=job["Seed"],
    )


def run(job):
    x, y, test = (np.array(job[name], dtype=np.float32) for name in ("Features", "Labels", "Test"))
    model = create(job)
    labels = y[:, 0] if y.shape[1] == 1 else y
    result = {"FitSeconds": median_seconds(lambda: model.fit(x, labels), job["Repetitions"])}
    predictions = model.predict(test) if len(test) else model.oob_prediction_
    result["Predictions"] = predictions.reshape(len(predictions), -1).tolist()
    if job["TimesScoring"]:
        batch = test if len(test) else x
        result["RowSeconds"] = median_seconds(lambda: model.predict(x[:1]), 21)
        result["BatchSeconds"] = median_seconds(lambda: model.predict(batch), 3 if len(test) else 21)
    return result


json.dump([run(job) for job in json.load(sys.stdin)], sys.stdout)
