"""Prints the rows a second at which Keras trains the baseline network on JSON Lines of rows, padded to 1,000."""
import json
import re
import sys
import time

import keras
import numpy as np

BATCH, LENGTH, TIMED_STEPS = 16, 1000, 16

with open(sys.argv[1], encoding="utf-8") as file:
    rows = [json.loads(line) for line in file]
ids = {}
inputs = np.zeros((len(rows), LENGTH), dtype="int32")
for index, row in enumerate(rows):
    tokens = re.findall(r"\w+|\S", row["context_before"] + row["instance"] + row["context_after"])[:LENGTH]
    inputs[index, LENGTH - len(tokens):] = [ids.setdefault(token, len(ids) + 1) for token in tokens]
labels = np.array([row["is_buggy"] for row in rows])

x = tokens = keras.Input((LENGTH,), dtype="int32")
x = keras.layers.Embedding(len(ids) + 1, 64)(x)
for units, is_last in [(64, False), (32, True)]:
    x = keras.layers.Bidirectional(keras.layers.LSTM(units, return_sequences=not is_last))(x)
x = keras.layers.Dropout(0.5)(keras.layers.Dense(64, "relu")(x))
model = keras.Model(tokens, keras.layers.Dense(1, "sigmoid")(x))
model.compile(keras.optimizers.Adam(1e-4), "binary_crossentropy")


def seconds_for(steps):
    # Not `fit`, whose time rounds up to a power of two while its input pipeline shuts down.
    start = time.perf_counter()
    for first in range(0, steps * BATCH, BATCH):
        model.train_on_batch(inputs[first : first + BATCH], labels[first : first + BATCH])
    return time.perf_counter() - start


seconds_for(2)  # Tracing is not timed.
print(TIMED_STEPS * BATCH / seconds_for(TIMED_STEPS))
