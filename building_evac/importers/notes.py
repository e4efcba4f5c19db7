"""Collects what an import found, guessed and left out."""

from collections import defaultdict

from building_evac.errors import listed, printable

HEADINGS = {
    "found": "Found",
    "guessed": "Guessed",
    "left_out": "Left out",
    "no_way_out": "No way out",
}
_MOST_NAMES = 8  # in a note that every run repeats


class Notes:
    """Collects the messages of an import. Names that share a sentence are listed after it.

    Messages that may change a result are *lasting*: they become the building file's `notes`,
    which every run repeats.
    """

    def __init__(self) -> None:
        self._sentences: dict[str, dict[str, list[str]]] = defaultdict(dict)
        self._lasting: dict[tuple[str, str], list[str]] = {}

    def _add(self, heading: str, sentence: str, names: tuple[str, ...], lasting: bool) -> None:
        self._sentences[heading].setdefault(sentence, []).extend(names)
        if lasting:
            self._lasting.setdefault((heading, sentence), []).extend(names)

    def found(self, sentence: str, *names: str) -> None:
        """Note something that the plan states."""
        self._add("found", sentence, names, False)

    def guessed(self, sentence: str, *names: str, lasting: bool = False) -> None:
        """Note an assumption. Make it `lasting` where the plan's own facts disagree."""
        self._add("guessed", sentence, names, lasting)

    def left_out(self, sentence: str, *names: str, lasting: bool = True) -> None:
        """Note something that was not imported. It is `lasting` unless it is mere annotation."""
        self._add("left_out", sentence, names, lasting)

    def no_way_out(self, sentence: str, *names: str, lasting: bool = True) -> None:
        """Note rooms or areas from which no exit can be reached."""
        self._add("no_way_out", sentence, names, lasting)

    def by_heading(self) -> dict[str, list[str]]:
        """Return the finished sentences under each of the four headings."""
        return {
            heading: [_worded(*each) for each in self._sentences[heading].items()]
            for heading in HEADINGS
        }

    def lasting(self) -> list[str]:
        """Return the sentences for the building file's `notes`, with long lists cut short."""
        return [
            f"{HEADINGS[heading]} on import. {_worded(sentence, names, _MOST_NAMES)}"
            for (heading, sentence), names in self._lasting.items()
        ]

    def clues(self) -> str:
        """Return what was left out, as lines to follow a refusal that it may explain."""
        lines = [
            printable(_worded(sentence, names, _MOST_NAMES))
            for sentence, names in self._sentences["left_out"].items()
        ]
        return "\n- ".join([" Left out:", *lines]) if lines else ""


def _worded(sentence: str, names: list[str], most: int | None = None) -> str:
    names = list(dict.fromkeys(names))
    return f"{sentence}: {listed(names, most or len(names))}." if names else f"{sentence}."
