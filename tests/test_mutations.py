"""Mutated files give no traceback and no silent loss."""

import random

import pytest
from fuzzing import check_text, check_xml, mutated_bytes, mutated_tree, samples


@pytest.mark.parametrize(
    ("kind", "mutate", "check"),
    [("text", mutated_bytes, check_text), ("xml", mutated_bytes, check_xml), ("xml", mutated_tree, check_xml)],
)
def test_mutations(kind, mutate, check):
    chance, sources = random.Random(424), samples(kind)
    for source in chance.choices(sources, k=80):
        check(mutate(source, chance))
