"""What is drawn, and what a form holds before anything is typed."""

import asyncio

from hmi.look import DAY, NIGHT, look_of
from hmi.widgets.plan import Layout
from tests.hmi.seat import LARGE, rows_of, seated


async def test_a_new_theme_leaves_nothing_of_the_old_one(semi):
    async with seated(semi.port, LARGE) as seat:
        await seat.press("7")
        await seat.see("History")
        seat.station.on_change = lambda: None  # the next status must not be what mends it
        await seat.press("t")
        await seat.settle()
        new, old = (DAY, NIGHT) if seat.station.theme == "day" else (NIGHT, DAY)
        styles = (each.style for row in rows_of(seat.app) for each in row)
        grounds = {each.bgcolor.triplet.hex for each in styles if each and each.bgcolor}
        assert new.ground in grounds and old.ground not in grounds


async def test_twin_tanks_keep_their_order_in_plans_of_different_sizes(seat):
    for size in ((85, 22), (74, 26), (100, 22), (120, 30)):
        tanks = Layout(seat.station.known.unit, *size, look_of("day")).tanks
        forward, aft = tanks["CEM1P"], tanks["CEM2P"]
        assert forward.x >= aft.x and forward.y >= aft.y, size


async def test_a_weather_that_nobody_has_entered_has_no_current(seat):
    await seat.press("w")
    form = await seat.form()
    for case in ("forecast", "design, operating"):
        await seat.press("right")
        await seat.see(case)
        assert [each.text for each in form.stops if getattr(each, "label", "") == "Current"] == [""]


async def test_the_emergency_screen_says_what_it_is_working_out(seat, monkeypatch):
    monkeypatch.setattr(seat.station.client, "emergency", asyncio.Event().wait)
    await seat.press("E")
    assert "Working out which spaces may flood" in seat.text
