"""The first seeds of each parser's fuzzer. benchmarks/fuzz_reading.py goes on for longer."""

import random

import pytest

from benchmarks.fuzz_parsers import PARSERS, REFUSALS

SEEDS = {"times": 200, "days": 200, "formulas": 500, "rules": 50, "forms and messages": 25}


@pytest.mark.parametrize("parser", PARSERS)
def test_any_input_gives_a_right_value_or_a_clear_error(parser):
    seeds, refused = SEEDS.get(parser, 60), 0
    for seed in range(seeds):
        try:
            PARSERS[parser](random.Random(seed))
        except REFUSALS:
            refused += 1
    assert 0 < refused < seeds
