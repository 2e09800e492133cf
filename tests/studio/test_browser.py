"""The page in real Chromium: the system's, or the one that CHROMIUM names."""

import json
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.studio.running import Studio

ARTICLE = "\n".join(
    f"第{number}天，我們去看{place}。" for number, place in enumerate("山海花魚鳥船橋馬樹雲月湖", 1)
)
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        if not path and not Path(playwright.chromium.executable_path).exists():
            pytest.skip("needs Chromium")
        yield playwright.chromium.launch(executable_path=path, args=["--no-proxy-server"])


@pytest.fixture(scope="module")
def studio(tmp_path_factory):
    with Studio(tmp_path_factory.mktemp("studio") / "data", check_margin=100) as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens pages, which may throw no error and ask no other server for anything."""
    pages, faults = [], []

    def open_page(url, **options):
        page = browser.new_page(**{"locale": "en-GB"} | options)
        pages.append(page)
        page.set_default_timeout(60_000)
        page.on("pageerror", faults.append)
        origin = url.partition("/#")[0]
        page.on("request", lambda request: origin in request.url or faults.append(request.url))
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def read(page, text):
    page.fill("#text", text)
    page.keyboard.press("Control+Enter")
    expect(page.locator("#play")).to_be_focused()


def test_paste_play_correct_and_roll_back(studio, visit):
    page = visit(studio.url)
    read(page, "我們學校的操場很大，大家都喜歡在那裡跑步。")
    word = page.locator(".word").first
    trained = word.locator("rt").inner_text()
    page.click("#play")
    first = page.locator(".lit").get_attribute("aria-label")
    expect(page.locator(f'.lit:not([aria-label="{first}"])')).to_be_visible()
    page.click("#stop")

    word.click()
    expect(page.locator("#evidence li").first).to_be_visible()
    with page.expect_response("**/speak") as heard:
        page.locator("#candidates .hear").last.click()
    assert heard.value.ok and heard.value.request.post_data_json["word"]["reading"]
    page.fill("#typed-reading", "xyz")
    page.keyboard.press("Enter")
    expect(page.locator("#alert")).to_contain_text("xyz")
    page.fill("#typed-reading", "lín")
    page.keyboard.press("Enter")
    expect(page.locator("#correction")).to_contain_text("Now serving lín")
    expect(word.locator("rt")).to_have_text("lín")

    page.click("text=Snapshots")
    expect(page.locator("#history .current")).to_contain_text("Check passed")
    page.locator("#history li", has_text="Base model").get_by_role("button").click()
    page.click("#ask-yes")
    expect(page.locator("#history .current")).to_contain_text("Base model")
    page.click("nav >> text=Listen")
    for _ in range(100):
        read(page, "我們學校的操場很大，大家都喜歡在那裡跑步。")
        if word.locator("rt").inner_text() == trained:
            break
    expect(word.locator("rt")).to_have_text(trained)


def test_ten_cases_by_keyboard(studio, visit):
    page = visit(f"{studio.url}/#label")
    expect(page.locator("#upload-note")).to_contain_text("4 MiB")
    page.set_input_files(
        "#files", {"name": "days.txt", "mimeType": "text/plain", "buffer": ARTICLE.encode("big5")}
    )
    page.locator('#words [data-word="我們"]').press("Enter")
    expect(page.locator("#labelled")).to_have_text("0 / 12")
    queue = studio.api("queue?word=%E6%88%91%E5%80%91").json
    confidences = [case["confidence"] for case in queue["cases"]]
    assert confidences == sorted(confidences)

    for key in "s2u1111111222":
        page.keyboard.press(key)
    expect(page.locator("#labelled")).to_have_text("10 / 12")
    expect(page.locator("#skipped")).to_have_text("1")
    expect(page.locator("#counts li :last-child").nth(0)).to_have_text("7")
    expect(page.locator("#counts li :last-child").nth(1)).to_have_text("3")
    first, second = (each["reading"] for each in queue["readings"][:2])
    given = dict(
        zip([case["text"] for case in queue["cases"][1:11]], [first] * 7 + [second] * 3, strict=True)
    )
    agreed = sum(given.get(case["text"]) == case["predicted"] for case in queue["cases"])
    expect(page.locator("#agreement")).to_have_text(f"{10 * agreed}%")

    with page.expect_download() as download:
        page.click("text=For siann train")
    exported = map(json.loads, Path(download.value.path()).read_text().splitlines())
    assert {each["text"]: each["reading"] for each in exported if each["text"] in ARTICLE} == given


def test_on_a_phone_in_chinese_text_stays_text(studio, visit):
    page = visit(studio.url, locale="zh-TW", viewport={"width": 360, "height": 740}, is_mobile=True)
    text = "<b id=bold>你好</b> 😀 " + "long" * 30
    read(page, text)
    expect(page.locator("#play")).to_have_text("播放")
    assert page.locator("#bold").count() == 0
    page.locator(".word", has_text="好").click()
    expect(page.locator("#word")).to_contain_text("好")
    for view in ("listen", "label", "snapshots"):
        page.goto(f"{studio.url}/#{view}")
        expect(page.locator(f"section#{view}")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    phrases = "name => import(`./studio/page/${name}.js`).then(module => Object.keys(module.default))"
    assert set(page.evaluate(phrases, "en")) <= set(page.evaluate(phrases, "zh-Hant"))


def test_the_page_asks_for_each_token(tmp_path, visit):
    with Studio(tmp_path / "data", token="reader", write_token="editor") as guarded:
        page = visit(f"{guarded.url}/#label")
        for title, token in (("Token", "reader"), ("Write token", "editor")):
            expect(page.locator("#ask[open] h2")).to_have_text(title)
            page.fill("#ask input", token)
            page.keyboard.press("Enter")
        expect(page.locator("#label-total")).to_have_text("0 labels in all")
