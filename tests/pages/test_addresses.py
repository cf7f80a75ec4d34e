"""The pages' addresses, which stay, and a teacher's links."""

import pytest

from tests.pages.tab import Tab


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("", "Press Run"),
        ("plan", "Spreadsheet template"),
        ("operators", "Step with ← and →"),
        ("experiments", "Which p and θ work best?"),
        ("paper", "The paper, computed again"),
    ],
)
def test_an_address_opens_its_page(address, words):
    tab = Tab(f"/{address}")
    assert tab.app._registered_pages[tab.app._finished_page_script_hash]["url_pathname"] == address
    assert words in tab.text or tab.widgets(words)


def test_a_link_sets_the_instance_and_the_settings_and_is_offered_again():
    query = "?sample=ring60&m=4&seed=7&p=30&theta=0.3"
    tab = Tab(f"/{query}")
    assert tab.problem.name == "ring60"
    assert [tab.widget(label).value for label in ("Salesmen", "p", "θ", "Seed")] == [4, 30, 0.3, 7]
    assert tab.press("Plans").app.code[0].value.endswith(query)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("theta=much", "theta cannot be 'much'"),
        ("theta=0.3&compact=true", "'compact': no such setting of csa"),
        ("plan=abc", "No plan is kept"),
    ],
)
def test_a_wrong_link_says_why(query, words):
    assert words in Tab(f"/?{query}").alerts
