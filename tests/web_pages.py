"""Tries the map and the checklist in Chromium, at the size of a desk's screen and of a phone.

Usage: MOVEDAY=path/to/moveday pytest tests/web_pages.py
"""

import csv
import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

MOVEDAY = Path(os.environ["MOVEDAY"]).resolve()
MARKUP = "</script><img src=x>"
SIZES = {"desk": {"width": 1280, "height": 720}, "phone": {"width": 360, "height": 640}}


def moveday(folder: Path, *arguments: str) -> str:
    command = [MOVEDAY, *arguments, "--today", "2027-03-31"]
    run = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
    return run.stdout + run.stderr


def table(folder: Path, name: str) -> list[dict[str, str]]:
    return json.loads(moveday(folder, "table", "p.ron", name, "--format", "json"))


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(params=SIZES)
def page(browser: Browser, request: pytest.FixtureRequest) -> Iterator[Page]:
    """Gives a page, and afterwards fails if it had an error, made a request, or was wider than the screen."""
    context = browser.new_context(viewport=SIZES[request.param], offline=True)
    page = context.new_page()
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda sent: sent.is_navigation_request() or faults.append(sent.url))
    yield page
    assert faults == []
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= SIZES[request.param]["width"]
    context.close()


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    """Gives a project in which Zoë and someone whose name is markup trade desks, with both pages exported."""
    sheets = [
        "storey,space,name,seats\nOne,101,Studio,1\nTwo,201,Library,1\n",
        f"name,department,email,space\nZoë Park,Sales,zoe@example.org,101\n{MARKUP},Legal,,201\n",
        f"schedule,name,to_space,date\nSpring,Zoë Park,201,2027-03-05\nSpring,{MARKUP},101,2027-03-05\n",
    ]
    for sheet in sheets:
        (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8")
        moveday(tmp_path, "import", "p.ron", "sheet.csv")
    moveday(tmp_path, "approve", "p.ron", "--schedule", "Spring")
    for what in ["map", "checklist"]:
        moveday(tmp_path, "export", "p.ron", what, "-o", f"{what}.html", "--schedule", "Spring")
    return tmp_path


def test_the_map_finds_a_person_by_keyboard_and_says_where_they_go_and_when(page: Page, folder: Path) -> None:
    page.goto((folder / "map.html").as_uri())
    page.keyboard.press("Tab")
    page.keyboard.type("zoe")
    page.keyboard.press("Enter")
    for words in ["Zoë Park", "Sales", "One · 101", "5 March 2027", "Two · 201"]:
        expect(page.locator("#card")).to_contain_text(words)
    expect(page.locator("#storey option:checked")).to_have_text("Two")
    link = page.url
    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("#card h2")).to_have_text("Zoë Park")
    assert "zoe@example.org" not in page.content()


def test_the_map_finds_teams_and_rooms_and_a_name_stays_text(page: Page, folder: Path) -> None:
    page.goto((folder / "map.html").as_uri())
    for words, first in [("legal", MARKUP), ("library", "201 Library")]:
        page.fill("#search", words)
        page.locator("#found a").first.click()
        expect(page.locator("#card h2")).to_have_text(first)


def test_the_map_of_the_sample_draws_each_storey(page: Page, tmp_path: Path) -> None:
    moveday(tmp_path, "new", "p.ron", "--sample")
    moveday(tmp_path, "export", "p.ron", "map", "-o", "map.html")
    page.goto((tmp_path / "map.html").as_uri())
    drawn = 0
    for index in range(page.locator("#storey option").count()):
        page.select_option("#storey", index=index)
        expect(page.locator("#plan .room").first).to_be_in_viewport()
        drawn += page.locator("#plan .person").count()
    assert drawn == sum(person["space"] is not None for person in table(tmp_path, "people"))


def test_the_checklist_keeps_its_ticks_and_its_csv_ticks_the_moves_off_once(page: Page, folder: Path) -> None:
    page.goto((folder / "checklist.html").as_uri())
    zoe, other = (page.locator("article", has_text=name) for name in ["Zoë Park", MARKUP])
    problem = '=1+1, "scratched"'
    zoe.get_by_label("Delivered").check()
    other.get_by_role("button", name="Problem").click()
    page.keyboard.type(problem)
    page.reload()
    expect(zoe.get_by_label("Picked up")).to_be_checked()
    expect(other.locator("textarea")).to_have_value(problem)
    expect(page.locator("#progress")).to_have_text("1 of 2 delivered · 1 with a problem")
    page.fill("#search", "zoe")
    expect(other).to_be_hidden()

    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(folder / "ticks.csv")
    with (folder / "ticks.csv").open(encoding="utf-8-sig") as file:
        assert sorted(row["problem"] for row in csv.DictReader(file)) == ["", f"'{problem}"]
    assert "1 move is ticked off, and 1 problem is added" in moveday(folder, "import", "p.ron", "ticks.csv")
    assert {person["name"]: person["space"] for person in table(folder, "people")}["Zoë Park"] == "201"
    saved = (folder / "p.ron").read_text(encoding="utf-8")
    assert f"text: {json.dumps(problem)}" in saved
    assert "Nothing is new" in moveday(folder, "import", "p.ron", "ticks.csv")
    assert (folder / "p.ron").read_text(encoding="utf-8") == saved
