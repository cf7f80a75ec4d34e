import io
import re
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import expect

from tests.browser.player import TITLES, Player

# Takes up to 30 steps forwards and then backwards by the buttons, and reports what each showed.
WALK = """root => {
  const look = () => ({
    say: root.querySelector(".say").textContent,
    lit: root.querySelectorAll("[aria-current]").length,
    picture: root.querySelector(".stage").innerHTML,
  });
  const count = Math.min(30, root.dataset.steps);
  const walk = (action) => Array.from({ length: count }, (_, k) => {
    const seen = look();
    if (k < count - 1) root.querySelector(`[data-do=${action}]`).click();
    return seen;
  });
  const [there, back] = [walk("next"), walk("back").reverse()];
  return there.map(({ say, lit, picture }, k) => ({
    say,
    lit,
    sound: !/NaN|undefined|Infinity|="-[\\d.]+" rx/.test(picture),
    same: say === back[k].say && picture === back[k].picture,
  }));
}"""


def walk(player):
    seen = player.root.evaluate(WALK)
    assert len({step["say"] for step in seen}) >= 5
    assert [step for step in seen if not (step["lit"] == 1 and step["sound"] and step["same"])] == []


def test_every_lesson_goes_forwards_and_backwards_and_fits_a_phone(page):
    page.goto("/operators")
    player = Player(page)
    page.set_viewport_size({"width": 360, "height": 740})
    for title in TITLES:
        player.wait_for_title(title)
        walk(player)
        page.keyboard.press("ArrowRight")
        player.wait_for_step(1)
        page.keyboard.press("ArrowLeft")
        player.wait_for_step(0)
        player.press("End")
        player.wait_for_step(player.step_count - 1)
        assert player.root.evaluate("root => root.scrollWidth <= root.clientWidth && root.clientWidth < 360")
        if title != TITLES[-1]:
            player.press("Next lesson")


def test_the_players_controls(page):
    page.emulate_media(color_scheme="dark")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/operators")
    player = Player(page)
    player.press("Next")
    assert player.sequence() == "0 1 2 0 5 3 4 0 6 7 8 9 10"
    for control in (
        save_as_svg_and_png,
        hover,
        play_to_the_end,
        pick_c1_and_c2,
        jump_and_race,
        enlarge,
        link,
        back_and_reload,
    ):
        control(player)


def save_as_svg_and_png(player):
    files = {}
    for kind, figure in (("SVG", "The sequence S"), ("PNG", "Whole step")):
        player.root.get_by_text("Save", exact=True).click()
        player.root.get_by_label("Figure to save").select_option(figure)
        with player.page.expect_download() as download:
            player.press(kind)
        files[kind] = download.value.path().read_bytes()
    texts = [text.text for text in ElementTree.fromstring(files["SVG"]).iterfind(".//{*}text")]
    assert " ".join(filter(str.isdigit, texts)) == player.sequence()
    assert b"var(" not in files["SVG"]
    picture = Image.open(io.BytesIO(files["PNG"])).convert("L")
    assert picture.width > 2000
    assert picture.getpixel((1, 1)) < 40 < 220 < picture.getextrema()[1]


def hover(player):
    for place, here, there in ((5, "strip", "map"), (8, "map", "strip")):
        player.city(place, here).hover()
        expect(player.city(place, there)).to_have_class(re.compile("hot"))
        expect(player.root.locator(".hot")).to_have_count(2)


def play_to_the_end(player):
    player.root.get_by_label("Speed").select_option("30")
    player.press("Play")
    player.wait_for_step(player.step_count - 1)
    expect(player.root.get_by_role("button", name="Play")).to_be_visible()


def pick_c1_and_c2(player):
    player.open_lesson(2)
    expect(player.sentence).to_contain_text("c1, here city 6")
    player.city(4).click()
    player.city(5, "strip").click()
    expect(player.sentence).to_contain_text("c2, here city 5")
    player.press("End")
    expect(player.verdict).to_have_text("✓ Kept")
    assert player.sequence() == "0 1 2 0 3 4 5 0 6 7 8 9 10"
    player.sidebar.get_by_role("combobox", name="c2").click()
    player.page.get_by_role("option", name="city 3").click()
    expect(player.sentence).to_contain_text("c2, here city 3")
    player.page.keyboard.press("ArrowRight")
    player.wait_for_step(2)


def jump_and_race(player):
    player.open_lesson(3)
    for step in ("move city 5", "reverse 0 6"):  # Figure 1's story: the reversal hands 6 to route 2.
        player.press("Next accepted")
        expect(player.sentence).to_contain_text(step)
        expect(player.verdict).to_have_text("✓ Kept")
    player.sidebar.get_by_text("From a random start").click()
    player.wait_for_step(0)
    player.sidebar.get_by_text("Race against 2-opt").click()
    player.wait_for_title("Reverse/move against 2-opt")
    walk(player)


def enlarge(player):
    player.open_lesson(4)
    player.sidebar.get_by_role("button", name="Find one that ends better").click()
    expect(player.verdict).to_have_text("▲ Better")
    expect(player.root.locator(".panel-map")).to_have_count(4)
    player.press("Enlarge this panel")
    expect(player.root.locator(".panel-map")).to_have_count(1)


def link(player):
    player.page.goto("/operators?lesson=3&sample=uniform50&seed=2&step=6")
    player.wait_for_step(5)
    player.press("Next ›")
    said = player.sentence.inner_text()
    player.press("Link")
    expect(player.root).to_contain_text("Copied")
    player.page.goto(player.page.evaluate("navigator.clipboard.readText()"))
    player.wait_for_step(6)
    expect(player.sentence).to_have_text(said)


def back_and_reload(player):
    page = player.page
    player.open_lesson(2)
    player.sidebar.get_by_role("combobox", name="c2").click()
    page.get_by_role("option", name="city", exact=False).first.click()
    player.wait_for_step(1)
    player.press("Next ›")
    expect(page).to_have_url(re.compile(r"lesson=2&.*c1=\d+&c2=\d+&step=3$"))
    said = player.sentence.inner_text()
    player.open_lesson(8)
    for move in (page.go_back, page.reload):
        move()
        expect(player.sentence).to_have_text(said)
        player.wait_for_step(2)
