"""The Experiments and Paper pages."""

import csv
import re
import shutil

from playwright.sync_api import expect

from mtsp.experiments.execute import Experiment
from mtsp.experiments.folder import open_folder
from mtsp.experiments.paper.measure import stored
from mtsp.experiments.paper.parts import PARTS
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.plan import Plan
from tests.browser.driver import unfold, wait_until_still

CHARTS = ("heat-map", "box-plots", "median-convergence", "share-reaching")


def fill(page, label, value, until):
    field = page.get_by_label(label, exact=True)
    field.fill(str(value))
    field.press("Enter")
    expect(page.get_by_test_id("stMain")).to_contain_text(until)


def button(page, key):
    return page.locator(f".st-key-{key} button:visible")


def download(page, label, target):
    with page.expect_download() as event:
        page.get_by_role("button", name=label).filter(visible=True).click()
    event.value.save_as(target)
    return target


def test_a_small_grid_is_run_and_its_winner_applied(page, tmp_path):
    page.goto("/experiments")
    fill(page, "Seeds", 1, until="9 runs, ")
    fill(page, "Seconds a run", 0.05, until=re.compile(r"about [34] s"))
    button(page, "experiment-start").click()
    expect(page.locator(".st-key-experiment-ending")).to_contain_text("Finished: 9 of 9 runs")
    for chart in CHARTS:
        expect(page.locator(f"[data-chart={chart}][data-draws]")).to_be_visible()

    rows = list(csv.DictReader(download(page, "runs.csv", tmp_path / "runs.csv").read_text().splitlines()))
    grid = {(p, theta) for p in ("10", "20", "50") for theta in ("0.1", "0.2", "0.3")}
    assert {(row["population"], row["theta"]) for row in rows} == grid
    heat = page.locator("[data-chart=heat-map]").evaluate("plot => plot.data[0]")
    means = {
        f"{p} {t}": z
        for p, line in zip(heat["y"], heat["z"], strict=True)
        for t, z in zip(heat["x"], line, strict=True)
    }
    apply = button(page, "experiment-apply")
    winner = re.search(r"p=(\d+) θ=([\d.]+)", apply.inner_text())
    assert means[winner[0]] <= min(means.values()) * (1 + 1e-11)

    apply.click()
    sidebar = page.get_by_test_id("stSidebar")
    expect(sidebar.get_by_label("p", exact=True)).to_have_value(winner[1])
    expect(sidebar.get_by_label("θ", exact=True)).to_have_value(winner[2])


def test_stopped_early_it_downloads_as_a_folder_to_resume_and_opens_again(page, tmp_path):
    page.goto("/experiments")
    expect(button(page, "experiment-start")).to_be_visible()
    wait_until_still(page)
    stops = "x,y\n" + "".join(f"{k * 37 % 101},{k * k % 103}\n" for k in range(60))
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": stops.encode()}
    page.get_by_test_id("stSidebar").locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_test_id("stMain")).to_contain_text("Run CSA on mine")
    fill(page, "Seeds", 100, until="900 runs, ")
    button(page, "experiment-start").click()
    expect(page.locator("[data-chart=heat-map][data-draws]")).to_be_visible()
    button(page, "experiment-stop").click()
    ending = page.locator(".st-key-experiment-ending")
    expect(ending).to_contain_text(re.compile(r"Stopped: [1-9]\d* of 900 runs"))
    done = int(re.search(r"\d+", ending.inner_text())[0])

    shutil.unpack_archive(download(page, "All results", tmp_path / "all.zip"), tmp_path / "out")
    experiment = Experiment.read(
        Plan.from_toml((tmp_path / "out/plan.toml").read_bytes(), ""), tmp_path / "out"
    )
    with open_folder(tmp_path / "out", experiment.results):
        assert len(experiment.missing()) == 900 - done

    opener = page.locator(".st-key-experiment-upload input[type=file]")
    opener.set_input_files(tmp_path / "out/runs.csv")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("or a zip of its folder")
    expect(ending).to_contain_text("Stopped")
    opener.set_input_files(tmp_path / "all.zip")
    expect(ending).to_contain_text(f"Opened: {done} of 900 runs")


def test_the_paper_page_opens_on_stored_results_and_computes_a_table_again(shared, page):
    page.goto("/paper")
    for name in PARTS:
        part = page.locator(f".st-key-paper-{name}")
        expect(part).to_contain_text(sheet_of(stored(name)).findings[0])
        expect(part).to_contain_text(f"Stored: mtsp reproduce {name}")
    expect(page.locator("[data-chart^=figure6][data-draws]")).to_have_count(2)

    table = page.locator(".st-key-paper-table1")
    table.get_by_role("button", name="Compute again").click()
    starts = page.get_by_label("Random starts", exact=True)
    starts.fill("2")
    starts.press("Enter")
    expect(page.get_by_text("About 3 s")).to_be_visible()
    button(page, "paper-start-table1").click()
    expect(table).to_contain_text("Computed just now: mtsp reproduce table1 --seeds 2")


def test_algorithms_are_ranked_over_several_problems(page, tmp_path):
    def add(label, option):
        page.get_by_role("combobox", name=label).fill(option)
        page.get_by_role("option").filter(has_text=option).first.click()
        page.keyboard.press("Escape")
        wait_until_still(page)

    page.goto("/experiments")
    fill(page, "Seeds", 1, until="9 runs, ")
    unfold(page.get_by_text("Other algorithms, settings and problems"))
    add("Algorithms", "TCX")
    add("Swap rate", "0.3")
    add("More instances", "ring60")
    fill(page, "Seconds a run", 0.05, until="20 runs, ")
    button(page, "experiment-start").click()
    expect(page.locator(".st-key-experiment-ending")).to_contain_text("Finished: 20 of 20 runs")
    expect(page.get_by_test_id("stMain")).to_contain_text("has the best mean rank over 2 problems")
    expect(page.locator("[data-chart=profile] .scatterlayer .js-line")).to_have_count(10)
    with page.expect_download() as event:
        button(page, "table-ranks-tex").click()
    assert "tcx & 10.00" in event.value.path().read_text()
    assert ",0.3," in download(page, "runs.csv", tmp_path / "runs.csv").read_text().splitlines()[10]
