"""How fast lessons open, step and play, measured in Chromium: `python -m benchmarks.lessons`."""

import tempfile
from pathlib import Path
from time import perf_counter

from playwright.sync_api import expect, sync_playwright

from mtsp.teaching.lessons.examples import MOST_STOPS
from tests.browser.driver import LAPTOP, PATIENCE_MS, launch, serving
from tests.browser.player import TITLES, Player

# From the click on Next until the frame after the one that shows it; then the frames of two seconds of Play.
MEASURE = """async root => {
  const frame = () => new Promise(requestAnimationFrame);
  const press = (action) => root.querySelector(`[data-do=${action}]`).click();
  let slowest = 0, frames = 0;
  for (let k = 1; k < Math.min(30, root.dataset.steps); k++) {
    const began = performance.now();
    press("next");
    await frame().then(frame);
    slowest = Math.max(slowest, performance.now() - began);
  }
  root.querySelector(".speed").value = "3";
  press("play");
  for (const began = performance.now(); performance.now() - began < 2000; frames++) await frame();
  return [slowest, frames / 2];
}"""


def main() -> None:
    print("| Lesson | Cities | Opens in | Slowest step | Frames a second in Play |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        page = launch(tools).new_page(base_url=server.url, viewport=LAPTOP)
        page.set_default_timeout(PATIENCE_MS)
        page.goto("/operators")
        player = Player(page)
        for number in range(2, len(TITLES) + 1):  # Compiles the kernels.
            player.open_lesson(number)
        player.sidebar.get_by_text("A random instance").click()
        for cities in (20, MOST_STOPS):
            player.open_lesson(1)
            player.sidebar.get_by_label("Cities").fill(str(cities))
            page.keyboard.press("Enter")
            expect(player.sentence).to_contain_text(f"visit {cities} cities")
            for number in range(2, len(TITLES) + 1):
                began = perf_counter()
                player.open_lesson(number)
                opened = perf_counter() - began
                slowest, rate = player.root.evaluate(MEASURE)
                print(f"| {number} | {cities} | {opened:.1f} s | {slowest:.0f} ms | {rate:.0f} |", flush=True)


if __name__ == "__main__":
    main()
