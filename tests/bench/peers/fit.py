"""Times one Poisson fit in Python: fit.py PEER JOB FILE. Prints the median time and the answer as JSON."""

import json
import os
import statistics
import sys
import time
import warnings

peer, job, path = sys.argv[1:]
# So small a fit is quickest on one thread and a dense matrix.
is_small = job == "queensland"
if is_small:
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd

warnings.simplefilter("ignore")
if peer == "glum":
    from glum import GeneralizedLinearRegressor, GeneralizedLinearRegressorCV
    from sklearn.model_selection import KFold
else:
    import statsmodels.api as sm


def read():
    if is_small:
        table = pd.read_csv(path, dtype={"class": "category"})
        x = pd.get_dummies(table.drop(columns=["claims", "expected", "period"]), drop_first=True, dtype=float)
        return x.to_numpy(), table.claims.to_numpy(float), np.log(table.expected.to_numpy())
    # On the large file, glum is quickest with factors as categories.
    names = pd.read_csv(path, nrows=0).columns[:8]
    table = pd.read_csv(path, dtype={name: "category" for name in names})
    return table[names], table.ClaimNb, np.log(table.Exposure)


def fit(x, y, offset):
    if peer == "statsmodels":
        model = sm.GLM(y, x, family=sm.families.Poisson(), offset=offset).fit(scale="X2")
        return model.bse, model.mu
    if job == "french-cv":
        # The file's rows are not in random order, and folds of neighbours choose far too large a penalty.
        folds = KFold(5, shuffle=True, random_state=1)
        model = GeneralizedLinearRegressorCV(family="poisson", l1_ratio=0.5, n_alphas=20, cv=folds, gradient_tol=1e-6)
    else:
        model = GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True, gradient_tol=1e-6)
    model.fit(x, y, offset=offset)
    errors = model.std_errors(x, y, offset=offset, robust=False) if is_small else None
    return errors, lambda: model.predict(x, offset=offset)


x, y, offset = read()
if peer == "statsmodels":
    x = sm.add_constant(x)
times = []
for _ in range({"queensland": 41, "french-cv": 1}.get(job, 5)):
    start = time.perf_counter()
    _, mean = fit(*(read() if job == "french-file" else (x, y, offset)))
    times.append(time.perf_counter() - start)
mean = mean() if callable(mean) else mean
deviance = 2 * np.sum(y * np.log(np.where(y > 0, y / mean, 1)) - (y - mean))
print(json.dumps({"ms": 1000 * statistics.median(times), "deviance": float(deviance)}))
