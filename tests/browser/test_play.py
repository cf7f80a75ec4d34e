import re

from playwright.sync_api import expect

from tests.browser.player import Player

START, TIDIED, OPTIMAL = (
    "0 1 2 0 5 3 4 0 6 7 8 9 10",
    "0 1 2 0 3 4 5 0 6 7 8 9 10",
    "0 1 2 0 3 4 5 6 0 7 8 9 10",
)
# In one go, so that no answer of the server can come in between.
CLICK_AND_READ = """(root, selector) => {
  root.querySelector(selector).dispatchEvent(new MouseEvent("click", { bubbles: true }));
  return root.querySelector(".say").textContent;
}"""
# So before the server has finished the click.
BACK_AS_THE_ADDRESS_CHANGES = """() => {
  const push = history.pushState;
  addEventListener("popstate", () => (window.hasGoneBack = true));
  history.pushState = (...entry) => {
    (history.pushState = push)(...entry);
    history.back();
  };
}"""


def wait_for(player, sequence, address):
    expect(player.root.locator(".panel-strip .cell text")).to_have_text(sequence.split())
    expect(player.page).to_have_url(re.compile(address))


def test_a_student_improves_figure_1_by_hand_undoes_and_lets_csa_finish(page):
    page.goto("/operators")
    player = Player(page)
    page.get_by_text("Play by hand").click()
    expect(player.sentence).to_contain_text("Max is 182.53, 2.3% above the proved optimum")
    assert "city 4 as c1" in player.root.evaluate(CLICK_AND_READ, "[data-place='4']")
    player.city(6).hover()
    expect(player.verdict).to_have_text("✕ CSA would not keep it")
    player.city(5).click()
    expect(player.verdict).to_have_text("✓ CSA would keep it")
    expect(player.root.locator(".panel-bars")).to_contain_text("180.32 → 164.24")
    player.press("Keep")
    wait_for(player, TIDIED, r"moves=m6\.4$")
    player.city(5, "strip").click()
    player.city(6, "strip").click()
    player.press("Keep")
    expect(player.verdict).to_have_text("★ Optimal")
    expect(player.root.locator(".panel-chart")).to_contain_text("youCSAproved optimum")
    wait_for(player, OPTIMAL, r"moves=m6\.4_r6\.8$")
    player.press("Undo")
    wait_for(player, TIDIED, "done=1")
    page.reload()
    wait_for(player, TIDIED, "done=1")
    page.evaluate(BACK_AS_THE_ADDRESS_CHANGES)
    player.press("Redo")
    page.wait_for_function("window.hasGoneBack")
    wait_for(player, TIDIED, "done=1")
    player.press("Undo")
    wait_for(player, START, "done=0")
    player.press("CSA finishes")
    expect(player.sentence).to_contain_text("CSA took 2 steps")
    expect(player.sentence).to_contain_text("Max is 178.51, and it is proved")
    by_keyboard_on_a_phone(player)
    questions(player)


def by_keyboard_on_a_phone(player):
    """Faster than the server answers."""
    page = player.page
    page.set_viewport_size({"width": 360, "height": 740})
    for key in (
        "u",
        "Home",
        *["ArrowRight"] * 6,
        "Enter",
        "ArrowLeft",
        "ArrowLeft",
        "Enter",
        "k",
        "h",
        "h",
        "k",
    ):
        page.keyboard.press(key)
    expect(player.verdict).to_have_text("★ Optimal")
    wait_for(player, OPTIMAL, r"moves=m6\.4_r6\.8$")
    assert player.root.evaluate("root => root.scrollWidth <= root.clientWidth && root.clientWidth < 360")


def questions(player):
    page = player.page
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("radio", name="Play by hand").focus()
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    player.wait_for_title("Reverse and move")
    player.press("End")
    player.press("Now predict")
    expect(player.sentence).to_contain_text("c1 is city 7 and c2 is city 10")
    player.root.locator(".panel-map [data-offer='7–8'] .glow").click()
    page.keyboard.press("1")
    page.keyboard.press("Enter")
    expect(player.verdict).to_have_text("✕ Not quite")
    for tone, leg in (("right", "7–8"), ("wrong", "4–0"), ("missed", "10–0")):
        expect(player.root.locator(f".panel-map .{tone}[data-offer='{leg}'] .pill")).to_be_visible()
    expect(page).to_have_url(re.compile(r"questions=1&.*answers=1\.4"))
    player.press("Link")
    expect(player.root).to_contain_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()").endswith("questions=1")
    player.press("The lesson")
    player.wait_for_title("Reverse and move")
