"""What a command costs, under a cap of 1 GiB on its address space."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

CAP = 1 << 30


class Cost(NamedTuple):
    seconds: float
    """Of CPU time"""
    mebibytes: int
    """Of resident memory, at the peak"""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes} MiB"


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def attempt(command: list[str], files: dict[str, str]) -> tuple[int, str, Cost]:
    """The status, standard error and cost of a command, in a folder with these files."""
    # A process starts with its parent's peak, so a small one measures the memory.
    timer = shutil.which("time") or sys.exit("GNU time is needed")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        start = children_seconds()
        ran = subprocess.run(
            [timer, "-o", "cost", "-qf", "%M", os.path.abspath(command[0]), *command[1:]],
            check=False,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        )
        kibibytes = Path(folder, "cost").read_text().split()[-1]
    return ran.returncode, ran.stderr, Cost(children_seconds() - start, int(kibibytes) >> 10)


def cost(command: list[str], files: dict[str, str]) -> Cost:
    """The best of three runs, which must succeed."""
    attempts = [attempt(command, files) for _ in range(3)]
    for status, errors, _ in attempts:
        if status != 0:
            sys.exit(f"`{' '.join(command)}` failed: {errors}")
    return min(spent for *_, spent in attempts)
