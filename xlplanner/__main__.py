"""Runs the command line, for `python -m xlplanner`."""

from xlplanner.cli import main

if __name__ == "__main__":
    main()
