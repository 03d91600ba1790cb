"""Remakes docs/report.png."""

from pathlib import Path
from tempfile import TemporaryDirectory

from selenium.webdriver.common.by import By

from browser import ROOT, Browser, vpiac


def main() -> None:
    with TemporaryDirectory() as folder, Browser() as browser:
        page = Path(folder, "report.html")
        vpiac("report", "orbit", "-o", page)
        browser.visit(page, height=1200)
        browser.find_element(By.ID, "datapath").screenshot(str(ROOT / "docs/report.png"))


if __name__ == "__main__":
    main()
