"""Lets `python -m building_evac` run the command."""

from building_evac.cli import main

if __name__ == "__main__":
    main()
