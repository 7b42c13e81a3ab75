"""Times one Poisson fit in Python: fit.py PEER JOB FILE. Prints the median seconds and the answer as JSON."""

import json
import statistics
import sys
import time
import warnings

import numpy as np
import pandas as pd

warnings.simplefilter("ignore")
peer, job, path = sys.argv[1:]
if peer == "glum":
    from glum import GeneralizedLinearRegressor
else:
    import statsmodels.api as sm


def read():
    """Factors as categories, which is how glum is fastest."""
    if job == "queensland":
        table = pd.read_csv(path, dtype={"class": "category"})
        return table.drop(columns=["claims", "expected", "period"]), table.claims, np.log(table.expected)
    names = pd.read_csv(path, nrows=0).columns[:8]
    table = pd.read_csv(path, dtype={name: "category" for name in names})
    return table[names], table.ClaimNb, np.log(table.Exposure)


def fit(x, y, offset):
    if peer == "statsmodels":
        model = sm.GLM(y, x, family=sm.families.Poisson(), offset=offset).fit(scale="X2")
        return model.bse, model.mu
    model = GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True, gradient_tol=1e-6)
    model.fit(x, y, offset=offset)
    errors = model.std_errors(x, y, offset=offset, robust=False) if job == "queensland" else None
    return errors, lambda: model.predict(x, offset=offset)


x, y, offset = read()
if peer == "statsmodels":
    x = sm.add_constant(pd.get_dummies(x, drop_first=True, dtype=float)).to_numpy()
times = []
for _ in range(41 if job == "queensland" else 5):
    start = time.perf_counter()
    _, mean = fit(*(read() if job == "french-file" else (x, y, offset)))
    times.append(time.perf_counter() - start)
mean = mean() if callable(mean) else mean
deviance = 2 * np.sum(y * np.log(np.where(y > 0, y / mean, 1)) - (y - mean))
print(json.dumps({"ms": 1000 * statistics.median(times), "deviance": float(deviance)}))
