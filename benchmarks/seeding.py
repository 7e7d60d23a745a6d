"""Fill an installation for measuring: python -m benchmarks.seeding LINKS ENTRIES."""

from runpy import run_module

if __name__ == "__main__":
    run_module("tests.support.seeding", run_name="__main__")
