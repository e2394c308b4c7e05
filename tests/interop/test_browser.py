"""`onboard-hmi --web` in headless Chromium."""

import shutil
import signal
from collections.abc import Iterator
from urllib.parse import urlsplit

import aiohttp
import pytest
from playwright.async_api import async_playwright, expect

from tests.hmi.barge import write_barge
from tests.live.rig import Program, Rig, python_module

pytestmark = pytest.mark.interop
PATIENCE = 60_000  # milliseconds

# The terminal paints pixels, so its text is read from its own buffer, which the page keeps to itself.
READ_THE_TERMINAL = """
Object.defineProperty(Object.prototype, "fitAddon", {
  configurable: true,
  set(value) {
    window.view = this;
    Object.defineProperty(this, "fitAddon", { value, writable: true });
  },
});
window.screenText = () => {
  const terminal = window.view?.terminal;
  if (!terminal) return "";
  const line = (_, row) => terminal.buffer.active.getLine(row).translateToString();
  return Array.from({ length: terminal.rows }, line).join("\\n");
};
"""


@pytest.fixture(scope="module")
def rig(tmp_path_factory) -> Iterator[Rig]:
    folder = tmp_path_factory.mktemp("browser")
    with Rig(folder, write_barge(folder / "unit"), simulator=False) as rig:
        yield rig


@pytest.fixture
def web(rig) -> Iterator[tuple[Program, str]]:
    server = Program(
        python_module("hmi", "--port", rig.port, "--web", "--web-port", 0), rig.folder / "web.txt"
    )
    try:
        yield server, server.expect("serving ")[-1].split()[1]
    finally:
        server.process.send_signal(signal.SIGCONT)
        server.stop()


async def test_a_browser_shows_a_live_view_only_station_from_this_computer_alone(rig, web):
    server, url = web
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install Debian's chromium"
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium)
        page = await browser.new_page(viewport={"width": 1600, "height": 950})
        asked, faults = [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda socket: asked.append(socket.url))
        page.on("pageerror", lambda error: faults.append(error))
        await page.add_init_script(READ_THE_TERMINAL)

        async def see(text):
            await page.wait_for_function(
                "text => screenText().includes(text)", arg=text, timeout=PATIENCE, polling=100
            )

        await page.goto(url)
        for text in ("✓ PASS", "view only", "[/b] Barge", "Low side"):
            await see(text)
        await expect(page.locator("#notice")).to_be_hidden(timeout=PATIENCE)

        before = rig.status().last_entry
        await page.keyboard.press("2")
        await see("Цистерна №1")
        await page.keyboard.press("d")
        await see("This station is view-only")
        assert rig.status().last_entry == before

        server.process.send_signal(signal.SIGSTOP)  # a frozen picture must not stay up as a live one
        await expect(page.get_by_text("NO STATION")).to_be_visible(timeout=PATIENCE)
        server.process.send_signal(signal.SIGCONT)
        await expect(page.locator("#notice")).to_be_hidden(timeout=PATIENCE)

        rig.kill_monitor()
        await see("✗ NO MONITOR")
        await browser.close()
    assert {urlsplit(each).netloc for each in asked if not each.startswith("data:")} == {urlsplit(url).netloc}
    assert urlsplit(url).hostname == "127.0.0.1" and not faults


async def test_only_its_own_page_gets_the_screen(web):
    _, url = web
    async with aiohttp.ClientSession() as session:
        with pytest.raises(aiohttp.WSServerHandshakeError) as refusal:
            await session.ws_connect(f"{url}/ws", origin="null")
        assert refusal.value.status == 403
        async with session.get(url, headers={"Host": "another.invalid"}) as answer:
            assert answer.status == 403
