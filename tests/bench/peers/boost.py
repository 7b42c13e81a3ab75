"""Poisson gradient boosting: boost.py TRAINING TESTING CLAIMS EXPOSURE FACTOR... Prints `predictions` as JSON.

The model uses every column of TESTING. Those that are not named as factors are numbers.
"""

import json
import sys

import lightgbm
import numpy as np
import pandas as pd

training_path, testing_path, claims, exposure, *factors = sys.argv[1:]
training = pd.read_csv(training_path, dtype={name: "category" for name in factors})
testing = pd.read_csv(testing_path, dtype={name: "category" for name in factors})
columns = testing.columns.drop(exposure)
frequency = training[claims].sum() / training[exposure].sum()
SETTINGS = {"objective": "poisson", "learning_rate": 0.1, "deterministic": True, "force_row_wise": True, "verbose": -1}


def dataset(rows):
    return lightgbm.Dataset(rows[columns], rows[claims], init_score=np.log(frequency * rows[exposure]))


# A fifth of the training rows sets the number of trees, and then all of them are fitted.
is_check = np.random.default_rng(1).random(len(training)) < 0.2
trial = lightgbm.train(
    SETTINGS,
    dataset(training[~is_check]),
    2000,
    valid_sets=[dataset(training[is_check])],
    callbacks=[lightgbm.early_stopping(30, verbose=False)],
)
model = lightgbm.train(SETTINGS, dataset(training), trial.best_iteration)
print(json.dumps({"predictions": (model.predict(testing[columns]) * frequency * testing[exposure]).tolist()}))
