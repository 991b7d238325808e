"""A comparison holds the results of ``reparam``."""

import arcangle
import pytest


def test_each_result_is_that_of_its_method() -> None:
    keywords = {"curve": "(t, t^3)", "domain": (-1, 1), "target": 0.999, "digits": 6}
    comparison = arcangle.compare(**keywords)
    assert comparison.mobius_only == arcangle.reparam(**keywords, method="mobius")
    assert comparison.radical == arcangle.reparam(**keywords)
    assert comparison.c1 == arcangle.reparam(**keywords, continuity="c1")
    assert comparison.c1_near == arcangle.reparam(**keywords, continuity="c1-near")
    row = comparison.summary()
    assert row["pieces_mobius_only"] > row["pieces"]
    assert row["u_c1"] == float(comparison.c1.u_final)


def test_what_it_sets_itself_is_refused() -> None:
    for keyword in ({"method": "mobius"}, {"continuity": "c1"}, {"bounds": True}):
        with pytest.raises(arcangle.InputError, match="a comparison takes no"):
            arcangle.compare("(t, t^3)", **keyword)
    with pytest.raises(TypeError, match="colour"):
        arcangle.compare("(t, t^3)", colour="red")
