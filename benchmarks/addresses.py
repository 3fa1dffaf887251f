"""Look up a map's own addresses, respelled as people type them, and count the wrong matches that come with no word.

    python benchmarks/addresses.py FILE... [--show]

The respellings are made by the rules below, which share nothing with the matcher. A match is wrong if it lies over
100 m from the entry that was respelled. An address that was changed into one that the map lacks must not be exact.
"""

import argparse
import random
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from trbot.streets import Address, AddressError, Town, load_town, metres_between

WRONG_METRES = 100
MOST_ADDRESSES = 500
OUTCOMES = ("exact", "approximate", "refused", "silently wrong")
SHORT_FORMS = {
    r"\bStreet\b": "St",
    r"\bRoad\b": "Rd.",
    r"\bAvenue\b": "Ave",
    r"\bLane\b": "Ln",
    r"\bCourt\b": "Ct",
    r"\bSquare\b": "Sq",
    r"\bPlace\b": "Pl",
    r"\bDrive\b": "Dr",
    r"^South ": "S ",
    r"^North ": "N. ",
    r"^East ": "E ",
    r"katu$": "k.",
    r"tie$": "t.",
    r"(?i)(s)traße$": r"\1tr.",
    r"gasse$": "g.",
    r"^Rua ": "R. ",
    r"^Avenida ": "Av. ",
}


def respellings(address: Address, rng: random.Random) -> Iterator[str]:
    """Ways to write the same address."""
    short = address.street
    for long_form, short_form in SHORT_FORMS.items():
        short = re.sub(long_form, short_form, short)
    number, flat, street = address.number, rng.randint(1, 30), address.street
    town = f"{address.postcode} {address.city}".strip()
    yield from (f"{street} {number}", f"{number} {short}", f"{short}, {number}, {town}".upper())
    yield f"{street} {number} {town}".lower().translate(str.maketrans("äöüéô", "aoueo"))
    yield from (f"Flat {flat}, {number} {short}, {town}", f"Office {flat} {street} {number}")
    yield from (f"{number} {street} #{flat}", f"{short} {number}, apt. {flat}, {flat}th floor")


def altered(address: Address) -> Iterator[str]:
    """Addresses that look like this one and are somewhere else."""
    number, street = address.number, address.street
    yield from (f"{street} {number}, Ouagadougou", f"{number} Little {street}", f"{street} {number} с99")
    yield f"Flat {number}, {street}"


def outcome(town: Town, text: str, meant: Address | None) -> str:
    """One of `OUTCOMES`. `meant` is None where the map does not have the address."""
    try:
        found = town.match_address(text)
    except AddressError:
        return "refused"
    if not found.is_exact:
        return "approximate"
    is_right = meant and metres_between((found.address.lat, found.address.lon), (meant.lat, meant.lon)) <= WRONG_METRES
    return "exact" if is_right else "silently wrong"


def trials(town: Town) -> Iterator[tuple[str, str, str]]:
    """The kind of each trial, its text and its outcome."""
    rng = random.Random(0)
    distinct = {address.label: address for address in town.addresses if re.fullmatch(r"\d[^,;]*", address.number)}
    sample = rng.sample(list(distinct.values()), min(MOST_ADDRESSES, len(distinct)))
    for address in sample:
        yield from (("respelled", text, outcome(town, text, address)) for text in respellings(address, rng))
        yield from (("altered", text, outcome(town, text, None)) for text in altered(address))
    removed = {address.label for address in sample[::3]}
    kept = [address for address in town.addresses if address.label not in removed]
    thinned = Town.from_contents(town.name, replace(town.contents, addresses=kept))
    for address in sample[::3]:
        yield "taken off the map", address.label, outcome(thinned, address.label, address)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--show", action="store_true", help="list the wrong matches and the respellings that failed")
    options = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    for file in options.files:
        for kind, text, result in trials(load_town(file)):
            counts[kind, result] += 1
            if options.show and (result == "silently wrong" or (kind == "respelled" and result != "exact")):
                print(f"{file.name}: {kind}: {result}: {text}")
    print(f"| addresses | {' | '.join(OUTCOMES)} |\n{'|---' * (len(OUTCOMES) + 1)}|")
    for kind in dict.fromkeys(kind for kind, _ in counts):
        print(f"| {kind} | {' | '.join(f'{counts[kind, result]:,}' for result in OUTCOMES)} |")


if __name__ == "__main__":
    main()
