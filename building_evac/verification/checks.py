"""Checks, which compare an expected value with the simulator's, and sets of them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from building_evac.files import save_results
from building_evac.results.result import RESULT_FORMAT
from building_evac.results.tables import Columns, from_rows
from building_evac.version import __version__

Value = float | str | list[float]

_FIGURE = re.compile(r"none|(at most |at least |over )?-?\d[\d.e-]*( to [\d.]+)?")
_TITLES = {
    "reproduce": "The papers' experiments",
    "verify": "Verification: the standards' tests",
    "validate": "Validation: drills and experiments",
}
_CAVEATS = {
    "reproduce": (
        "Every layout is assumed, and every criterion is the project's own. A variant departs from "
        "what its paper prints. The fall-back is our addition, which leads out people whom a rule "
        "leaves dithering; a figure that depends on it gets no pass."
    ),
    "verify": (
        "The set-ups come from public restatements of IMO MSC.1/Circ.1533, RiMEA 4.1.1, NIST TN "
        "1822 and ISO 20414, not from the standards' texts. A tolerance is the project's own "
        "unless it is marked as the standard's. A test that is for the record has no verdict. "
        "A known failure is one whose cause is understood, and its note gives that cause."
    ),
    "validate": (
        "Every tolerance is the project's own. Agreement with the data that a calibration was "
        "fitted to is not validation; each note says which data that is."
    ),
}


@dataclass(frozen=True)
class CheckChart:
    """The data of a check's chart. Our series are (means, sds); published ones are values."""

    x_label: str
    y_label: str
    x: Sequence[float | str]
    ours: Mapping[str, tuple[Sequence[float], Sequence[float]]]
    theirs: Mapping[str, Sequence[float | None]] = field(default_factory=dict)


@dataclass(frozen=True)
class Check:
    """One comparison of an expected value with what the simulator gave.

    Attributes:
        sd: The standard deviation of `measured` between runs.
        passed: None if no fair comparison is possible; the verdict is then "for the record".
        note: The likely reason for a failure, or why there is no verdict.
        measured: None if the check could not be run.
        file: The building file, within the `buildings` folder.
        by_calibration: What `measured` would be under each calibration.
        known_failure: Whether it fails in the way that `note` explains, and no worse.
        labels: The words round each figure, which stands in place of the `{}`.
        fallback_share: For a paper's result, the share of its runs that used the fall-back.
    """

    id: str
    title: str
    expected: Value
    measured: Value | None
    passed: bool | None
    criterion: str = ""
    sd: Value | None = None
    note: str = ""
    chart: CheckChart | None = None
    file: str = ""
    by_calibration: Mapping[str, Value] | None = None
    known_failure: bool = False
    labels: Sequence[str] = ()
    fallback_share: float | None = None

    def labelled(self, value: Value | None) -> str:
        """Write one of the check's values, with each figure in its label.

        >>> check = Check("A", "Times", "rises", [5, 7.25], True, labels=["{} s up", "{} s down"])
        >>> check.labelled(check.measured), check.labelled(check.expected)
        ('5 s up; 7.25 s down', 'rises')
        """
        figures = as_text(value).split(", ")
        if not (self.labels and all(map(_FIGURE.fullmatch, figures))):
            return as_text(value)
        if len(figures) < len(self.labels):  # one expected value for every setting
            unit = self.labels[0].partition("{} ")[2].partition(" ")[0]
            return f"{figures[0]} {unit} in each" if unit else as_text(value)
        return "; ".join(map(str.format, self.labels, figures))

    @property
    def measured_text(self) -> str:
        """The measured values in words, each with its label and standard deviation if known."""
        if not (self.labels and isinstance(self.measured, list)):
            return self.labelled(self.measured) + (f" (sd {as_text(self.sd)})" if self.sd else "")
        sds = self.sd if isinstance(self.sd, list) else [0.0] * len(self.labels)
        return "; ".join(map(str.format, self.labels, map(_with_sd, self.measured, sds)))


def _with_sd(value: Value | None, sd: Value | None) -> str:
    return f"{as_text(value)} (sd {as_text(sd)})" if sd else as_text(value)


def as_text(value: Value | None) -> str:
    """Write a value briefly.

    >>> as_text([1534.27, 0.5, 12.345])
    '1534, 0.5, 12.3'
    """
    if isinstance(value, list):
        return ", ".join(map(as_text, value))
    if isinstance(value, int | float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return value or ""


class Evidence:
    """The checks that `verify`, `validate` or `reproduce` made, with their verdicts.

    Attributes:
        kind: "verify", "validate" or "reproduce".
        checks: Each has an `id`, a `title`, the `expected` and `measured` values, and `passed`,
            which is None if the check has no verdict. A `known_failure` has an understood cause.
        seed: The seed from which each run's own was derived.

    Example:
        >>> import building_evac as be
        >>> evidence = be.reproduce("alidmat", runs=2, jobs=1)
        >>> first = evidence.checks[0]
        >>> first.title, evidence.verdict(first)
        ('Evacuated, of 180', 'for the record')
        >>> len(evidence.table()["id"]) == len(evidence.checks)
        True
    """

    def __init__(self, kind: str, checks: Sequence[Check], *, seed: int) -> None:
        self.kind, self.checks, self.seed = kind, list(checks), seed

    def __repr__(self) -> str:
        return f"Evidence({self.kind!r}: {self.tally})"

    @property
    def title(self) -> str:
        """The heading for a report of these checks."""
        return _TITLES[self.kind]

    @property
    def caveat(self) -> str:
        """The limitations to show with these results."""
        return _CAVEATS[self.kind]

    def verdict(self, check: Check) -> str:
        """Return the check's outcome in words, such as "pass", "FAIL" or "not run"."""
        if check.measured is None:
            return "not run"
        words = ("reproduced", "NOT reproduced") if self.kind == "reproduce" else ("pass", "FAIL")
        return "for the record" if check.passed is None else words[not check.passed]

    @property
    def tally(self) -> str:
        """The count of each verdict, as in "12 pass, 3 FAIL (2 known, 1 unexpected)"."""
        verdicts = [self.verdict(check) for check in self.checks]
        kinds = sorted(set(verdicts), key=lambda verdict: (-verdicts.count(verdict), verdict))
        known = sum(check.known_failure for check in self.checks)
        split = {"FAIL": f" ({known} known, {verdicts.count('FAIL') - known} unexpected)"}
        return ", ".join(f"{verdicts.count(kind)} {kind}{split.get(kind, '')}" for kind in kinds)

    def summary(self) -> dict[str, Any]:
        """Return the checks as a dict that JSON can hold, as `--json` prints them."""
        checks = [
            {key: value for key, value in vars(check).items() if key not in ("chart", "labels")}
            | {"verdict": self.verdict(check)}
            | {f"{key}_text": check.labelled(vars(check)[key]) for key in ("expected", "measured")}
            for check in self.checks
        ]
        return {
            "study": self.kind,
            "checks": checks,
            "caveat": self.caveat,
            "seed": self.seed,
            "version": __version__,
            "format": RESULT_FORMAT,
        }

    def table(self) -> Columns:
        """Return the checks as columns."""
        return from_rows(
            {
                key: as_text(value) if isinstance(value, list) else value
                for key, value in (row | (row["by_calibration"] or {})).items()
                if key != "by_calibration"
            }
            for row in self.summary()["checks"]
        )

    def save(self, folder: str | Path) -> None:
        """Write summary.json and checks.csv, replacing any that are there."""
        save_results(Path(folder), self.summary(), {"checks": self.table()})
