"""Times building-evac beside its peers: python tools/benchmark.py [NAME]..."""

import sys

from environment import ROOT, hand_over, prepare

PEERS = ("jupedsim==1.4.2", "jupedsim-network==0.5.0")

if __name__ == "__main__":
    python = prepare(extras="all", packages=PEERS, folder=".venv-benchmark")
    hand_over(python, ROOT / "tools" / "benchmarks", *sys.argv[1:])
