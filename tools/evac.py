"""Runs building-evac from a checkout: python tools/evac.py run buildings/office-tower.yaml"""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(), "-m", "building_evac", *sys.argv[1:])
