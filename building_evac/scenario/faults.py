"""Collects a document's errors and warnings, so that all can be reported at once."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from building_evac.errors import InputError, printable
from building_evac.scenario.document import Document, as_written
from building_evac.scenario.yaml_reader import KeyPath

ItemKind = Literal["zones", "doors", "door widths"]
_MOST_SHOWN = 50


class Faults:
    """Errors and warnings, each tied to a key path.

    Attributes:
        damaged: Parts of the building that lost an item to an earlier fault. Errors that may
            be mere consequences of that loss are suppressed.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.damaged: set[ItemKind] = set()
        self._errors: dict[KeyPath, str] = {}
        self._warnings: dict[KeyPath, str] = {}

    def add(self, path: KeyPath, message: str, *, relies_on: Iterable[ItemKind] = ()) -> None:
        """Record an error, unless a part that it `relies_on` is damaged.

        Only the first error at a path is kept, so a repeated floor reports each fault once.
        """
        if self.damaged.isdisjoint(relies_on):
            self._errors.setdefault(path, message)

    def warn(self, path: KeyPath, message: str) -> None:
        """Record something that runs, but may not be what the user meant."""
        self._warnings.setdefault(path, message)

    @property
    def warnings(self) -> tuple[str, ...]:
        """All the warnings as messages, each starting with its place."""
        return (*self.document.warnings, *self._worded(self._warnings))

    @property
    def warned(self) -> dict[KeyPath, str]:
        """A copy of the warnings so far, by key path."""
        return dict(self._warnings)

    @property
    def has_errors(self) -> bool:
        """Whether any error was recorded."""
        return bool(self._errors)

    @property
    def errors(self) -> list[tuple[str, list[KeyPath]]]:
        """Each error's message in file order, with the path of every copy that has it."""
        return self._listed(self._errors)

    def error(self) -> InputError:
        """Return one exception that lists the errors in file order."""
        lines = self._worded(self._errors)
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [f"... and {len(lines) - _MOST_SHOWN} more faults."]
        return InputError("\n".join(lines))

    def fatal(self, path: KeyPath, message: str) -> InputError:
        """Record an error after which checking cannot go on, and return the exception."""
        self._errors[path] = message
        return self.error()

    def raise_any(self) -> None:
        """Raise an InputError that lists the errors, if any were recorded."""
        if self._errors:
            raise self.error()

    def _worded(self, messages: dict[KeyPath, str]) -> list[str]:
        return [message for message, _ in self._listed(messages)]

    def _listed(self, messages: dict[KeyPath, str]) -> list[tuple[str, list[KeyPath]]]:
        """Word a fault in a template once, for the first copy that has it."""
        alike: dict[KeyPath, list[KeyPath]] = defaultdict(list)
        for path in sorted(messages, key=self.document.line):
            alike[as_written(path)].append(path)
        found = []
        for written, (first, *others) in alike.items():
            text = f"{self.document.place(first)}: {messages[first]}"
            if first != written and "[" in messages[first]:
                text += " Positions are the floor's, not the template's."
            if others:
                text += f" It fails in {len(others)} more cop{'ies' if others[1:] else 'y'} too."
            found.append((printable(text), [first, *others]))
        return found
