from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold
from tests.browser.player import Player

VERSION_1 = Path(__file__).parents[1] / "released" / "8f6880e" / "early.mtsprun"


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def open_saved(page, file):
    page.locator(".st-key-source_upload input[type=file]").set_input_files(file)


def test_a_run_is_scrubbed_saved_opened_and_played_offline(page, new_page, tmp_path):
    solve = SolvePage(page)
    solve.set("Iteration limit", 12)
    solve.press("run", until="Finished")
    unfold(page.get_by_text("Replay", exact=True))
    player = Player(page)
    cursor = player.root.locator(".cursor").first
    at_start = cursor.get_attribute("d")
    player.seek(player.step_count - 1)
    expect(player.sentence).to_contain_text("Iteration 12,")
    expect(cursor).not_to_have_attribute("d", at_start)
    expect(player.root).to_contain_text("How the mutations ended")
    ending = player.sentence.text_content()
    saved, exported = (download(page, label, tmp_path) for label in ("Save the run", "Export as HTML"))

    open_saved(page, VERSION_1)
    player.wait_for_title("random, m = 3")
    open_saved(page, saved)
    player.wait_for_title(saved.name.split("-")[0])
    player.press("End")
    expect(player.sentence).to_have_text(ending)

    offline, requests = new_page(offline=True), []
    offline.on("request", lambda request: requests.append(request.url))
    offline.goto(exported.as_uri())
    player = Player(offline)
    player.root.get_by_label("Speed").select_option("30")
    player.press("Play")
    expect(player.sentence).to_have_text(ending)
    player.press("How was it found?")
    expect(player.verdict).to_have_text("▲ Better")
    expect(player.root.locator(".panel-map")).to_have_count(4)
    player.press("Back to the run")
    expect(player.sentence).to_have_text(ending)
    assert requests == [exported.as_uri()]
