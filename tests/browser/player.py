"""Works the player, on the Operators page or wherever else it is: for tests, benchmarks and pictures."""

from playwright.sync_api import Locator, Page, expect

TITLES = (
    "A solution",
    "Reverse and move",
    "The local search",
    "Mutate, then search",
    "Basins",
    "One iteration",
    "How our reconstruction of TCX",
    "One step of hybrid",
)


class Player:
    def __init__(self, page: Page) -> None:
        self.page, self.root = page, page.locator(".player[data-step]")
        self.sentence, self.verdict = self.root.locator(".say"), self.root.locator(".verdict")
        self.sidebar = page.get_by_test_id("stSidebar")
        self.root.wait_for()

    @property
    def step_count(self) -> int:
        return int(self.root.get_attribute("data-steps") or 0)

    def open_lesson(self, number: int) -> None:
        self.page.get_by_text(f"{number} · ").click()
        self.wait_for_title(TITLES[number - 1])

    def wait_for_title(self, start: str) -> None:
        self.page.locator(f".player[data-title^='{start}']").wait_for()

    def wait_for_step(self, step: int) -> None:
        expect(self.root).to_have_attribute("data-step", str(step))

    def press(self, name: str) -> None:
        self.root.get_by_role("button", name=name).first.click()

    def seek(self, step: int) -> None:
        self.root.get_by_role("slider").fill(str(step))

    def city(self, place: int, panel: str = "map") -> Locator:
        return self.root.locator(f".panel-{panel} [data-place='{place}']").first

    def sequence(self) -> str:
        """S in the last strip."""
        return " ".join(self.root.locator(".panel-strip").last.locator(".cell text").all_text_contents())
