"""Films the README's animation of the Operators page: `python -m benchmarks.animation`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import LAPTOP, PATIENCE_MS, launch, serving
from tests.browser.player import Player

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "operators.gif"
MOST_BYTES = 1_500_000
FRAMES_A_MOTION, FRAME_MS, HOLD_MS = 9, 70, 1700
# By lesson: its steps, counted from 0, or from the end.
SCENES = {2: range(2, 8), 4: range(0, 99), 5: (0, 1, 6, 8)}

# Motion is stopped and wound by hand, so that the film is the same on any machine.
NEXT = """(root, step) => {
  root.player.seek(step);
  root.motions = root.getAnimations({ subtree: true });
  root.motions.forEach((motion) => motion.pause());
  return root.motions.length;
}"""
WIND = """(root, share) => root.motions.forEach((motion) => {
  motion.currentTime = share * motion.effect.getTiming().duration;
})"""


def film(player: Player) -> list[tuple[Image.Image, int]]:
    frames = []
    for lesson, steps in SCENES.items():
        player.open_lesson(lesson)
        expect(player.page.get_by_test_id("stSpinner")).to_have_count(0)
        area = player.root.bounding_box()
        assert area is not None
        for step in (step for step in steps if step < player.step_count):
            count = FRAMES_A_MOTION if player.root.evaluate(NEXT, step) else 1
            for frame in range(1, count + 1):
                player.root.evaluate(WIND, frame / count)
                clip = {"x": area["x"] - 12, "y": area["y"] - 10, "width": area["width"] + 24, "height": 618}
                shot = player.page.screenshot(clip=clip)  # type: ignore[arg-type]
                frames.append(
                    (Image.open(io.BytesIO(shot)).convert("RGB"), HOLD_MS if frame == count else FRAME_MS)
                )
    return frames


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        page = launch(tools).new_page(base_url=server.url, viewport=LAPTOP)
        page.set_default_timeout(PATIENCE_MS)
        page.goto("/operators")
        images, durations = zip(*film(Player(page)), strict=True)
    # With one palette for all frames, only what moves is stored.
    samples = images[::8]
    sheet = Image.new("RGB", (images[0].width, images[0].height * len(samples)))
    for k, image in enumerate(samples):
        sheet.paste(image, (0, k * image.height))
    palette = sheet.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(PICTURE, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    print(f"{PICTURE}: {len(images)} frames, {PICTURE.stat().st_size:,} bytes")
    assert PICTURE.stat().st_size < MOST_BYTES


if __name__ == "__main__":
    main()
