"""Numbers that a group gives each of its people, and that the kernel reads.

Each is declared here alone. It then is a key of a group in the building file, a field of the
engine's PERSON, and a column of people.csv.
"""

from typing import NamedTuple


class Attribute(NamedTuple):
    """One number for each person.

    Attributes:
        key: Its name in the building file and in people.csv.
        field: Its name in the engine's PERSON.
        dtype: Its type there, as numpy writes it.
    """

    key: str
    field: str
    dtype: str
    default: float
    lowest: float
    highest: float
    unit: str = ""


ATTRIBUTES = (
    # The most extra seconds that they accept, to take the door that others are heading for.
    Attribute("follows", "herding_weight", "f4", default=0.0, lowest=0, highest=600, unit="s"),
    # The share of their stair speed that they lose over each 100 m of height.
    Attribute("tiring", "tiring", "f4", default=0.0, lowest=0, highest=0.9),
)
