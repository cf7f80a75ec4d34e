from playwright.sync_api import expect


def test_the_front_page_draws_the_stops(page):
    page.goto("/")
    expect(page.locator("[data-chart=routes] .point").first).to_be_visible()
