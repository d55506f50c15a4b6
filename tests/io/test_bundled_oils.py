"""The bundled oils, which skip the reader's checks when they are loaded together."""

import pandas as pd

from pvtlib._shared.workbook import REGIONS
from pvtlib.io import all_oils, read_oils


def test_all_the_oils_are_what_the_checking_reader_gives():
    read = [read_oils(key).data.assign(region=key) for key in REGIONS]
    expected = pd.concat(read, ignore_index=True)
    expected["sample"] = expected["region"] + " " + expected["sample"]
    pd.testing.assert_frame_equal(all_oils(), expected, check_exact=True)
