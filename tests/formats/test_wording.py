"""On the page, a reader's message names controls, not options."""

import pytest

from mtsp.formats.options import AmbiguousError
from mtsp_dashboard.source.wording import for_the_page


@pytest.mark.parametrize(
    ("news", "shown"),
    [
        ("If names look wrong, set --encoding.", "If names look wrong, set “Encoding”."),
        ("Use --lat-column 'y' --lon-column 'x'.", "Use “Latitude”: 'y' and “Longitude”: 'x'."),
        ("If they are a stop, use --header-row 0.", "If they are a stop, use “Titles”: none."),
        ("The depot is 'A --b' (--depot).", "The depot is 'A --b'."),
        (AmbiguousError("Which sheet?", {"Mon": {"sheet": "Mon"}}), "Which sheet?"),
    ],
)
def test_an_option_becomes_its_control(news, shown):
    assert for_the_page(news).replace("\\", "") == shown
