"""Takes the pictures of Solve, of a race and of Plan: `python -m benchmarks.screenshot [solve|plan]`."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from tests.browser.driver import LAPTOP, PATIENCE_MS, SolvePage, launch, serving
from tests.browser.plan_page import PlanPage

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        page = launch(tools).new_page(base_url=server.url, viewport=LAPTOP, device_scale_factor=1.5)
        page.set_default_timeout(PATIENCE_MS)
        for name in sys.argv[1:] or ("solve", "plan"):
            {"solve": take_solve, "plan": take_plan}[name](page)


def take_solve(page: Page) -> None:
    solve = SolvePage(page)
    solve.pick("uniform200")
    solve.set("Iteration limit", 300)
    solve.sidebar.get_by_text("Stop rule", exact=True).click()
    for theta in (0.8, 0.2):
        solve.set("θ", theta)
        solve.button("run").click()
        expect(solve.convergence).to_contain_text(f"θ={theta}")
        solve.wait_for("Finished")
    take(page, "solve.png")
    solve.sidebar.get_by_text("Race against rivals").click()
    solve.sidebar.get_by_role("button", name="The paper's line-up").click()
    solve.sidebar.get_by_text("Equal time").click()
    solve.set("Seconds each", 2)
    solve.press("run", until="Running")
    solve.wait_for("Finished")
    take(page, "race.png", scroll=430)


def take_plan(page: Page) -> None:
    page.set_viewport_size({"width": LAPTOP["width"], "height": 1060})
    plan = PlanPage(page)
    plan.press("Try a sample day", until="36 stops")
    plan.plan_briefly()
    plan.wait_for("Planned")
    plan.row("Early van").click()
    plan.roster.locator("tr[data-code]").nth(2).click()
    expect(plan.panel).to_contain_text("Give to")
    take(page, "plan.png")
    plan.press("Close")
    plan.set_clock("09:00")
    plan.row("Early van").click()
    plan.press("Out for the day", until="Discard")
    plan.press("Let them go back to reload", until="gains")
    plan.wait_for("Proposed")
    plan.press("Close")
    page.set_viewport_size({"width": LAPTOP["width"], "height": 1280})
    take(page, "plan-now.png")


def take(page: Page, name: str, scroll: int = 0) -> None:
    page.get_by_test_id("stSidebarContent").evaluate_all(
        f"all => all.forEach(one => one.scrollTo(0, {scroll}))"
    )
    page.mouse.click(900, 25)
    page.wait_for_timeout(1000)
    page.screenshot(path=IMAGES / name)
    print(f"Saved {IMAGES / name}")


if __name__ == "__main__":
    main()
