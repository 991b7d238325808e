"""The manual's Python examples print what they show."""

import doctest
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/tutorial.md",
        "docs/python.md",
        "docs/measure.md",
        "docs/uniform.md",
        "crates/python/README.md",
        "crates/python/python/arcangle/__init__.py",
    ],
)
def test_examples(page):
    outcome = doctest.testfile(
        str(Path(__file__).parents[3] / page), module_relative=False, encoding="utf-8"
    )
    assert (outcome.failed, outcome.attempted > 0) == (0, True)
