"""A report, as a reader meets it. What it shows is held to `vpiac trace`."""

import json
import re
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from browser import ROOT, Browser, vpiac

READ = Path(__file__).with_name("read.js").read_text(encoding="utf-8")
HOSTILE = "</script><!--<script>window.broken=1</script><img src=x onerror=window.broken=1>&lt;{{data}}'"

Cycle = dict[str, Any]


def traced(*arguments: str | Path, end: int) -> list[Cycle]:
    """What the page must show in each cycle of a run up to `end`, from its JSON Lines and its text trace."""
    lines = vpiac("trace", *arguments, "--cycles", f"..{end}", "--format", "jsonl").splitlines()
    table = vpiac("trace", *arguments, "--cycles", f"..{end}").splitlines()
    rows = [row for row in table if row.split()[0].isdigit()]
    zeros, ones = 2**64 - 1, 0
    cycles = []
    for line, row in zip(lines, rows, strict=True):
        cycle = json.loads(line)
        *events, host = cycle["events"]
        for event in events:
            if event["op"] == "flags":
                zeros, ones = int(event.pop("zeros"), 16), int(event.pop("ones"), 16)
        flags = ("0" if zeros >> bit & 1 else "1" if ones >> bit & 1 else "·" for bit in range(63, -1, -1))
        events = [{field: str(value) for field, value in event.items()} for event in events]
        cycles.append({**cycle, "events": events, "host": host, "flags": "".join(flags), "row": row})
    return cycles


class Report(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self) -> None:
        folder = TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.page = self.folder / "report.html"

    def tearDown(self) -> None:
        self.assertEqual(self.browser.complaints(), [])
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def open(self, *arguments: str | Path, status: int = 0) -> None:
        vpiac("report", *arguments, "-o", self.page, status=status)
        self.browser.visit(self.page)

    def text(self, selector: str) -> str:
        return self.browser.find_element(By.CSS_SELECTOR, selector).text

    def press(self, *keys: str, shift: bool = False) -> None:
        chain = ActionChains(self.browser)
        if shift:
            chain.key_down(Keys.SHIFT)
        chain.send_keys(*keys).key_up(Keys.SHIFT).perform()

    def tab_to(self, element: str) -> None:
        for _ in range(40):
            self.press(Keys.TAB)
            if self.browser.execute_script("return document.activeElement.id") == element:
                return
        self.fail(f"Tab does not reach {element}")

    def shown(self) -> Cycle:
        cycle: Cycle = self.browser.execute_script(READ, False)[0]
        return cycle

    def assert_shows(self, shown: Cycle, expected: Cycle, *, segments: int = 64) -> None:
        where = f"in cycle {expected['cycle']}"
        self.assertEqual(shown["cycle"], expected["cycle"])
        self.assertCountEqual(shown["events"], expected["events"], where)
        self.assertCountEqual(shown["lit"], {event["unit"] for event in expected["events"]}, where)
        self.assertEqual(shown["flags"], expected["flags"][64 - segments :], where)
        self.assertEqual(shown["line"].rpartition(":")[2], expected["row"].split()[1], where)
        self.assertIn(expected["host"].get("cause", "issues"), shown["host"], where)
        if expected["host"]["op"] == "issue":
            self.assertTrue(expected["row"].endswith(f" {shown['instruction']}"), where)
        self.assertEqual(shown["overflowing"], [], where)

    def drag(self, *arguments: str | Path, start: int, end: int, segments: int = 64) -> list[Cycle]:
        """Checks each cycle of a window, in which so many segments have flags, and gives the run's cycles up to its end."""
        self.open(*arguments, "--cycles", f"{start}..{end}")
        cycles = traced(*arguments, end=end)
        for shown, expected in zip(self.browser.execute_script(READ, True), cycles[start:], strict=True):
            self.assert_shows(shown, expected, segments=segments)
        return cycles

    def test_the_slider_shows_the_trace(self) -> None:
        cycles = self.drag("muller", start=0, end=300)
        self.assertEqual(len({event["unit"] for cycle in cycles for event in cycle["events"]}), 11)

    def test_a_late_window_starts_with_the_flags_that_it_finds(self) -> None:
        def inherits_ones(cycle: Cycle) -> bool:
            return "1" in cycle["flags"] and all(event["op"] != "flags" for event in cycle["events"])

        start = next(filter(inherits_ones, traced("logistic", end=1000)[500:]))["cycle"]
        self.drag("logistic", start=start, end=start + 40)

    def test_the_ieee_machine_shows_its_own_trace(self) -> None:
        self.drag("rump", "--machine", "ieee", start=100, end=220, segments=0)
        self.drag(
            "rump", "--machine", "ieee", "--method", "software-intervals", start=900, end=930, segments=0
        )

    def test_other_machines_show_their_passes_and_segments(self) -> None:
        narrow = ["--set", "multiplier_bits=32", "--set", "accumulator_segments=18", "--set", "bus=3"]
        cycles = self.drag("logistic", *narrow, start=60, end=220, segments=18)
        self.assertIn("pass", {event["op"] for cycle in cycles[60:] for event in cycle["events"]})
        self.assertIn("32 × 32", self.text("[data-unit=multiplier]"))
        self.drag("logistic", "--set", "accumulator_flags=off", start=20, end=80, segments=0)

    def test_keys_alone_work_the_player(self) -> None:
        self.open("logistic", "--cycles", "100..400")
        cycles = traced("logistic", end=400)
        starts = [n for n in range(101, 400) if cycles[n]["pc"] != cycles[n - 1]["pc"]]

        def expect(cycle: int, *keys: str, shift: bool = False) -> None:
            self.press(*keys, shift=shift)
            self.assert_shows(self.shown(), cycles[cycle])

        self.tab_to("slider")
        expect(100, Keys.HOME, Keys.LEFT)
        expect(102, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.LEFT)
        expect(152, Keys.PAGE_DOWN)
        expect(349, Keys.END, Keys.RIGHT, Keys.PAGE_UP)
        expect(starts[1], Keys.HOME, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.LEFT, shift=True)
        expect(234, Keys.TAB, "234", Keys.ENTER)
        self.press(Keys.TAB, Keys.TAB, Keys.TAB, shift=True)
        expect(235, Keys.ENTER)  # The focus is now on "Next cycle".
        self.tab_to("slider")
        self.press(Keys.END, Keys.LEFT, Keys.LEFT, Keys.SPACE)
        WebDriverWait(self.browser, 30, 0.1).until(lambda _: self.shown()["cycle"] == 399)
        self.assertEqual(self.text("#play"), "Play")

    def test_keys_read_widths_beyond_a_double(self) -> None:
        literals = ["[0, 2.5e-9000]", "[-1e9000, 3e9000]", "[7]", "[empty]", "[1,]"]
        self.open(self.write("widths.vasm", "".join(f"ili v0, {literal}\n" for literal in literals)))
        self.tab_to("width-chart")
        self.press(Keys.HOME)
        for line, width in enumerate(
            ["Width 2.50e-9000", "Width 4.00e9000", "A point", "Empty", "Unbounded"]
        ):
            self.assertRegex(
                self.text("#width-readout"), rf"^{width} at cycle \d+, .*widths.vasm:{line + 1} "
            )
            self.press(Keys.RIGHT)
        self.press(Keys.TAB, shift=True)
        self.press(Keys.RIGHT, Keys.TAB, Keys.HOME, Keys.RIGHT)
        self.assertIn("Width 1.33 ", self.text("#width-readout"))

    def test_users_text_stays_text(self) -> None:
        built_in = (ROOT / "sim/machines/coprocessor.ron").read_text(encoding="utf-8")
        machine = self.write("machine.ron", re.sub(r'(name|size): "[^"]*"', rf'\1: "{HOSTILE}"', built_in))
        source = f'ili v0, [1, 2] # {HOSTILE}\nprint "{HOSTILE}"\ntrap "{HOSTILE}"\n'
        program = self.write("<!--<img src=x onerror=window.broken=1>\"'.vasm", source)
        self.open(program, "--machine", machine, status=3)

        self.assertIsNone(self.browser.execute_script("return window.broken"))
        self.assertEqual(self.browser.execute_script("return document.scripts.length"), 3)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.assertEqual(self.text("h1"), str(program))
        self.assertEqual(self.text("samp"), HOSTILE)
        places = "#ending #line-text #host-instruction #diagram .rivals .listing #width-readout .area header"
        for place in places.split():
            self.assertIn(HOSTILE, self.text(place), place)

    def test_a_run_without_cycles_has_no_player_or_chart(self) -> None:
        self.open(self.write("empty.vasm", ""))
        self.assertIn("no cycles", self.text("#datapath"))
        for element in ["player", "width-view"]:
            self.assertFalse(self.browser.find_element(By.ID, element).is_displayed())

    def test_it_fits_a_narrow_screen_and_follows_the_scheme(self) -> None:
        vpiac("report", "newton", "--no-software", "-o", self.page)
        colours = set()
        for width, scheme in [(320, "dark"), (800, "light"), (1000, "dark")]:
            self.browser.visit(self.page, "#cycle-55", width=width, scheme=scheme)
            self.assertEqual(
                self.browser.execute_script("return document.documentElement.scrollWidth"), width
            )
            self.assertEqual((self.shown()["cycle"], self.shown()["overflowing"]), (55, []))
            colours.add(self.browser.find_element(By.TAG_NAME, "body").value_of_css_property("color"))
        self.assertEqual(len(colours), 2)
