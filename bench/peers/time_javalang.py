"""Prints the seconds that javalang takes to tokenize a JSON list of texts."""
import json
import sys
import time

from javalang.tokenizer import LexerError, tokenize

with open(sys.argv[1], encoding="utf-8") as file:
    texts = json.load(file)
start = time.perf_counter()
for text in texts:
    try:
        list(tokenize(text))
    except (LexerError, TypeError):
        pass  # It gives up on a few fragments, which only saves it time.
print(time.perf_counter() - start)
