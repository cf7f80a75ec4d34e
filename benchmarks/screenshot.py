"""Takes the README's picture of the Solve page: `python -m benchmarks.screenshot`."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import LAPTOP, PATIENCE_MS, SolvePage, launch, serving

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "solve.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        page = launch(tools).new_page(base_url=server.url, viewport=LAPTOP, device_scale_factor=1.5)
        page.set_default_timeout(PATIENCE_MS)
        solve = SolvePage(page)
        solve.pick("uniform200")
        solve.set("Iteration limit", 300)
        solve.sidebar.get_by_text("Stop rule", exact=True).click()
        for theta in (0.8, 0.2):
            solve.set("θ", theta)
            solve.button("run").click()
            expect(solve.convergence).to_contain_text(f"θ={theta}")
            solve.wait_for("Finished")
        page.get_by_test_id("stSidebarContent").evaluate("sidebar => sidebar.scrollTo(0, 0)")
        page.mouse.click(900, 25)
        page.wait_for_timeout(1000)
        page.screenshot(path=PICTURE)
    print(f"Saved {PICTURE}")


if __name__ == "__main__":
    main()
