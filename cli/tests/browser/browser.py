"""Headless Chromium, on the pages that `vpiac report` writes."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from selenium.webdriver import Chrome, ChromeOptions, ChromeService

ROOT = Path(__file__).resolve().parents[3]
VPIAC = Path(os.environ.get("VPIAC", ROOT / "target/debug/vpiac")).resolve()
FLAGS = [
    "headless",
    "hide-scrollbars",
    "disable-gpu",
    "disable-quic",
    "disable-background-networking",
    "disable-component-update",
]


def vpiac(*arguments: str | Path, status: int = 0) -> str:
    """The standard output of a command that must end with `status`."""
    ran = subprocess.run([VPIAC, *arguments], input="", capture_output=True, encoding="utf-8", check=False)
    if ran.returncode != status:
        raise AssertionError(f"vpiac {arguments} ended with {ran.returncode}: {ran.stderr}")
    return ran.stdout


def program(name: str) -> str:
    """Where a program is: in the variable of its name in capitals, or else on the path."""
    found = os.environ.get(name.upper()) or shutil.which(name)
    if found is None:
        raise SystemExit(f"{name} is not on the path; install it, or set {name.upper()}")
    return found


class Browser(Chrome):
    def __init__(self) -> None:
        options = ChromeOptions()
        options.binary_location = program("chromium")
        for flag in FLAGS:
            options.add_argument(f"--{flag}")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.add_argument("--no-sandbox")  # Chromium does not start as root without it.
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        super().__init__(options=options, service=ChromeService(program("chromedriver")))

    def visit(
        self, page: Path, fragment: str = "", *, width: int = 1280, height: int = 900, scheme: str = "light"
    ) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        feature = {"name": "prefers-color-scheme", "value": scheme}
        self.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [feature]})
        self.get("about:blank")
        self.requests()
        self.get(page.resolve().as_uri() + fragment)
        # The charts are drawn in the frame after their width is known.
        self.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def requests(self) -> list[str]:
        """The addresses that were asked for since the last call."""
        messages = [json.loads(entry)["message"] for entry in self.log("performance")]
        sent = [message for message in messages if message["method"] == "Network.requestWillBeSent"]
        return [message["params"]["request"]["url"] for message in sent]

    def complaints(self) -> list[str]:
        """What the console has had since the last call."""
        return self.log("browser")

    def log(self, kind: str) -> list[str]:
        return [entry["message"] for entry in self.get_log(kind)]  # type: ignore[no-untyped-call]
