"""Relativities from listings, with pandas and glum: listings.py POLICIES CLAIMS VALUATION.

It earns the cover by financial year, looks for repeated policy numbers, joins the claims, and fits frequency and size.
Prints the milliseconds, without the time to import, and each class's premium relativity as JSON.
"""

import json
import sys
import time
import warnings

import numpy as np
import pandas as pd
from glum import GeneralizedLinearRegressor, TweedieDistribution

warnings.simplefilter("ignore")
policy_file, claim_file, valuation = sys.argv[1:]
DATES = ["start date", "end date", "cancellation date"]


def days(column):
    """Each distinct date is parsed once, which is the quickest way. A blank is far in the future."""
    known = pd.to_datetime(column.cat.categories, format="%Y-%m-%d").to_numpy().astype("datetime64[D]").astype(np.int32)
    return np.append(known, np.int32(10**6))[column.cat.codes.to_numpy()]


def day(text):
    return int(np.datetime64(text).astype(int))


def relativities(cells, response, family, **more):
    factors = cells[["class", "year"]].astype("category")
    model = GeneralizedLinearRegressor(family=family, link="log", alpha=0, drop_first=True, gradient_tol=1e-8)
    model.fit(factors, response, **more)
    return np.exp(np.append(0, model.coef_[: cells["class"].nunique() - 1]))


began = time.perf_counter()
kinds = {"policy number": str, "class": np.int16} | {name: "category" for name in DATES}
policies = pd.read_csv(policy_file, usecols=list(kinds), dtype=kinds)
claims = pd.read_csv(claim_file, dtype={"policy number": str, "accident date": "category"})
start = days(policies["start date"])
end = np.minimum(np.minimum(days(policies["end date"]), days(policies["cancellation date"])), day(valuation))
labels = policies["class"].to_numpy()

numbers = pd.Index(policies["policy number"])
assert numbers.is_unique
row = numbers.get_indexer(claims["policy number"])
accident = days(claims["accident date"])
claims["class"] = labels[row]
claims["year"] = (accident.astype("datetime64[D]").astype("datetime64[M]").astype(int) - 6) // 12 + 1970
claims = claims[(row >= 0) & (start[row] <= accident) & (accident <= end[row])]

earned = []
for year in range(claims.year.min(), claims.year.max() + 1):
    covered = np.minimum(end + 1, day(f"{year + 1}-07-01")) - np.maximum(start, day(f"{year}-07-01"))
    years = np.bincount(labels, weights=covered.clip(0))[1:] / 365.25
    earned.append(pd.DataFrame({"class": np.arange(1, len(years) + 1), "year": year, "exposure": years}))
sums = claims.groupby(["class", "year"]).incurred.agg(["size", "sum"]).reset_index()
cells = pd.concat(earned).merge(sums, how="left").fillna(0)

frequency = relativities(cells, cells["size"], "poisson", offset=np.log(cells.exposure))
size = relativities(claims, claims.incurred / claims.incurred.mean(), TweedieDistribution(1.9))
print(json.dumps({"ms": 1000 * (time.perf_counter() - began), "premiums": list(frequency * size)}))
