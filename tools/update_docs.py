"""Makes the docs' tables and pictures again. Name some of them, or none for all."""

import sys

from environment import ROOT, hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(extras="all,dev"), ROOT / "tools" / "doc_figures", *sys.argv[1:])
