"""The pages' addresses, which stay."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/", "Improve further"),
        ("/plan", "Try a sample day"),
        ("/operators", "Reverse and move"),
        ("/experiments", "Open results made elsewhere"),
        ("/paper", "The paper, computed again"),
    ],
)
def test_an_address_opens_its_page(page, address, words):
    page.goto(address)
    expect(page.get_by_text(words).first).to_be_visible()
