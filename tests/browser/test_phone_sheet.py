"""A driver's page as they open it: from a file, on a phone."""

import pytest
from playwright.sync_api import expect

from tests.report.days import ODD_NAMES, full_day, mixed_day
from trbot.report import export
from trbot.report.tours import tours

NO_STORAGE = "Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } })"


@pytest.fixture
def phone(new_page, tmp_path):
    def open_sheet(planned, truck=1, page=None, script="0", **options):
        page = page or new_page(viewport={"width": 390, "height": 844}, **options)
        page.add_init_script(script)
        (tmp_path / "driver.html").write_bytes(export(planned, "driver.html", truck=truck))
        page.goto((tmp_path / "driver.html").as_uri())
        return page

    return open_sheet


@pytest.mark.parametrize("script", ["0", NO_STORAGE], ids=["storage", "no storage"])
def test_ticks_survive_a_reload_and_belong_to_one_sheet(phone, script):
    page = phone(full_day(), script=script)
    page.get_by_label("Compartment 2 H-19").check()
    page.get_by_label("Stop 1 done").check()
    page.reload()
    expect(page.locator("input:checked")).to_have_count(2)
    expect(page.locator("output")).to_have_text("1 of 5 done")
    expect(page.locator(".next .number")).to_have_text("2")
    expect(page.locator("#unkept")).to_be_hidden()
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear all ticks").click()
    page.reload()
    expect(page.locator("input:checked")).to_have_count(0)
    page.get_by_label("Stop 1 done").check()
    expect(phone(full_day(), 2, page).locator("input:checked")).to_have_count(0)


def test_each_stop_opens_in_the_chosen_app(phone):
    def addresses():
        return [link.get_attribute("href") for link in page.get_by_role("link", name="Navigate").all()]

    page = phone(full_day())
    places = ["{:.6f},{:.6f}".format(*call.point) for call in tours(full_day())[0].calls[1:]]
    assert addresses() == [
        f"https://www.google.com/maps/dir/?api=1&destination={to}&travelmode=driving" for to in places
    ]
    page.get_by_label("Navigate with").select_option("Waze")
    page.reload()
    assert addresses() == [f"https://waze.com/ul?ll={to}&navigate=yes" for to in places]


def test_with_no_script_it_has_loads_rounds_and_the_break_and_warns_of_the_ticks(phone):
    page = phone(full_day(), java_script_enabled=False)
    for text in ("Load 2 of 2: 6 parcels", "Round 1", "Compartment 3", "Break, 30 min", "does not keep ticks"):
        expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()
    expect(page.get_by_role("link", name="Door", exact=True)).to_have_count(6)


def test_odd_names_are_text_and_nothing_is_wider_than_the_phone(phone):
    text, page = "", None
    for truck in (1, 2):
        page = phone(mixed_day(), truck, page)
        text += page.locator("main").text_content()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert [name for name in ODD_NAMES if name not in text] == []


def test_the_export_page_gives_all_pages_packed_or_one_trucks_alone(page, planner):
    def download():
        with page.expect_download() as started:
            page.locator(".st-key-export-drivers-zip button").click()
        return started.value.suggested_filename, started.value.path().read_bytes()[:2]

    planner.go_to("Export")
    assert download() == ("drivers.zip", b"PK")
    page.get_by_role("combobox", name="What to export").click()
    page.get_by_role("option", name="Truck 1 alone").click()
    expect(page.locator(".st-key-export-drivers-zip button")).to_contain_text("HTML")
    assert download() == ("driver-truck-1.html", b"<!")
