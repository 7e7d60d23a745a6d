#!/usr/bin/env python3
"""Check a journal that was downloaded from BCS, and compare it with your checkpoints.

    python3 bcs-verify.py --journal LINK.jsonl --checkpoint CHECKPOINT.json

This one file needs Python 3.8 or later and nothing else. It writes nothing and uses no network.
`bcs verify --journal` runs the same code. It exits with 1 if it finds a fault.
"""

from __future__ import annotations

import hashlib
import json
import sys
from argparse import Action, ArgumentError, ArgumentParser
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Iterator, Sequence

    Point = tuple[int, int]

# The keys of a line whose values the hash covers, in order.
HASHED = (
    *("previous", "link", "seq", "id", "kind", "from", "to", "username", "operator"),
    *("at", "happened_at", "about", "number", "train", "data"),
)
CLOCK_TOLERANCE = timedelta(seconds=1)
_LARGEST = 10 * 1024 * 1024  # bytes of a checkpoint or a line


class Fault(Exception):
    pass


class Checkpoint(NamedTuple):
    file: Path
    made_at: str
    fingerprint: str
    ends: dict[str, tuple[int, str]]  # the last entry's seq and hash, by link


class Journal(NamedTuple):
    link: str
    first: int
    last: int
    hashes: dict[int, str]  # of the entries that checkpoints name


class _Once(Action):
    """argparse would keep the last of several, and the others would pass for checked."""

    def __call__(self, parser: object, options: object, value: object, flag: object = None) -> None:
        if getattr(options, self.dest):
            raise ArgumentError(self, "check one journal at a time")
        setattr(options, self.dest, value)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--journal",
        action=_Once,
        type=Path,
        metavar="FILE",
        help="check this downloaded journal, with no installation, database or private key",
    )
    parser.add_argument(
        "--checkpoint",
        type=Path,
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help="also check against checkpoints that a railway has kept",
    )
    parser.add_argument(
        "--trust",
        action="append",
        default=[],
        metavar="FINGERPRINT",
        help="accept checkpoints signed by this key",
    )


def check(
    file: Path, checkpoints: Sequence[Path], trusted: Collection[str], say: Callable[[str], object]
) -> None:
    """Says what it has checked and what it has not. Raises Fault at the first fault."""
    given = [_read_checkpoint(each, trusted) for each in checkpoints]
    journal = _read_journal(file, {seq for each in given for seq, _ in each.ends.values()}, say)
    link, first, last = journal.link, journal.first, journal.last
    say(f"{link}: {last - first + 1} entries, {first} to {last}; their hash chain is intact")
    reached = [_compare(journal, each, say) for each in given]
    covered = max((seq for seq in reached if seq is not None), default=None)
    if given and covered is None:
        raise Fault(f"No checkpoint says anything about entries {first} to {last} of {link}.")
    if first > 1:
        say(f"Not checked: entries 1 to {first - 1}, which come before this file.")
    if covered is None or covered < last:
        say(
            f"Not checked: whether entries {max(first, (covered or 0) + 1)} to {last} were "
            "rewritten together with their hashes. Only a checkpoint made after them shows that."
        )
    say(f"Not checked: whether the journal goes on after entry {last}, or the file was cut there.")
    if given and not trusted:
        keys = ", ".join(sorted({each.fingerprint for each in given}))
        say(f"Not checked: whose key {keys} is. Name the fingerprint that you noted with --trust.")
    say("Not checked: the catalogue's editions, and the state that the server has stored.")


def _read_journal(file: Path, wanted: Collection[int], say: Callable[[str], object]) -> Journal:
    link, first, last, previous, hashes = "", 0, 0, "", {}
    before: datetime | None = None
    for entry, at in _entries(file):
        if not first:
            link, first, last = entry["link"], entry["seq"], entry["seq"] - 1
            previous = hashes[last] = entry["previous"] if last else ""
        if entry["link"] != link:
            raise Fault(f"{link}: entry {last} is followed by one of another link.")
        if entry["seq"] != last + 1:
            raise Fault(
                f"{link}: entry {last + 1} is missing; entry {entry['seq']} is in its place."
            )
        last += 1
        if entry["hash"] != hashlib.sha256(_canonical([entry[key] for key in HASHED])).hexdigest():
            raise Fault(f"{link}: entry {last} has been changed.")
        if entry["previous"] != previous:
            raise Fault(f"{link}: entry {last} does not continue the chain before it.")
        if before and before - at > CLOCK_TOLERANCE:
            say(clock_step(link, last, before, at))
        previous, before = entry["hash"], at
        if last in wanted:
            hashes[last] = previous
    if not first:
        raise Fault(f"{file} holds no entries, so nothing was checked.")
    return Journal(link, first, last, hashes)


def clock_step(link: str, seq: int, before: datetime, after: datetime) -> str:
    return (
        f"{link}: the clock stepped back at entry {seq}, "
        f"from {before.isoformat(timespec='seconds')} to {after.isoformat(timespec='seconds')}"
    )


def _entries(file: Path) -> Iterator[tuple[dict[str, Any], datetime]]:
    with file.open("rb") as opened:
        for number, line in enumerate(iter(lambda: opened.readline(_LARGEST), b""), 1):
            if not line.strip():
                continue
            try:
                entry = _parsed(line)
                at = datetime.fromisoformat(entry["at"])
                # A further key would seem to be proved, and is not.
                _require(entry.keys() == {*HASHED, "hash"} and at.tzinfo is not None)
                _require(type(entry["seq"]) is int and entry["seq"] > 0)
                _require(entry["link"].isprintable())
            except _UNREADABLE:
                why = (
                    "is not a journal entry" if line.endswith(b"\n") else "is cut short or no entry"
                )
                raise Fault(f"{file}: line {number} {why}.") from None
            yield entry, at


def _compare(journal: Journal, checkpoint: Checkpoint, say: Callable[[str], object]) -> int | None:
    """The last entry that the checkpoint vouches for, or None if it has no bearing on the file."""
    link, name = journal.link, f"checkpoint of {checkpoint.made_at}, {checkpoint.file}"
    if link not in checkpoint.ends:
        say(f"Not checked: the {name}, which does not cover {link}.")
        return None
    seq, digest = checkpoint.ends[link]
    if seq < journal.first - 1:
        say(f"Not checked: the {name}, which ends at entry {seq}, before this file begins.")
        return None
    if seq > journal.last:
        raise Fault(
            f"{link}: entry {journal.last + 1} is missing; the journal once reached {seq} ({name})."
        )
    if journal.hashes[seq] != digest:
        raise Fault(f"{link}: entry {seq} or an earlier one has been rewritten ({name}).")
    say(
        f"{checkpoint.file}: signed by key {checkpoint.fingerprint} at {checkpoint.made_at}, "
        + (f"agrees up to entry {seq}" if seq >= journal.first else "ends where this file begins")
    )
    return seq


def _read_checkpoint(file: Path, trusted: Collection[str]) -> Checkpoint:
    with file.open("rb") as opened:
        content = opened.read(_LARGEST)
    try:
        stated = _parsed(content)
        signature, key = bytes.fromhex(stated.pop("signature")), bytes.fromhex(stated["public_key"])
        ends = {each["link"]: (each["seq"], each["hash"]) for each in stated["journals"]}
        _require(stated["format"] == 1 and all(type(seq) is int for seq, _ in ends.values()))
        _require(stated["made_at"].isprintable())
    except _UNREADABLE:
        raise Fault(f"{file} is not a checkpoint.") from None
    if not is_signed(_canonical(stated), signature, key):
        raise Fault(f"{file} has been changed since it was signed.")
    fingerprint = hashlib.sha256(key).digest()[:16].hex("-", 2)
    if trusted and fingerprint not in trusted:
        raise Fault(f"{file} is signed by key {fingerprint}, which --trust does not name.")
    return Checkpoint(file, stated["made_at"], fingerprint, ends)


_UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, RecursionError)


def _parsed(content: bytes) -> Any:
    return json.loads(content.decode("utf-8-sig"), object_pairs_hook=_with_unique_keys)


def _with_unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Of two values for one key, a person might read the first while the hash covers the last."""
    found = dict(pairs)
    _require(len(found) == len(pairs))
    return found


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError


def _canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, separators=(",", ":")).encode()


# Ed25519 verification (RFC 8032, 5.1), which the standard library lacks. It handles no secret.
_P = 2**255 - 19
_ORDER = 2**252 + 27742317777372353535851937790883648493
_D = -121665 * pow(121666, -1, _P) % _P
_BASE = bytes.fromhex("58" + "66" * 31)
_ZERO = (0, 1)


def is_signed(message: bytes, signature: bytes, key: bytes) -> bool:
    try:
        public, r, s = _point(key), _point(signature[:32]), _number(signature[32:])
        _require(len(signature) == 64 and s < _ORDER and _times(8, public) != _ZERO)
    except ValueError:
        return False
    k = _number(hashlib.sha512(signature[:32] + key + message).digest()) % _ORDER
    return _times(s, _point(_BASE)) == _sum(r, _times(k, public))


def _number(encoded: bytes) -> int:
    return int.from_bytes(encoded, "little")


def _point(encoded: bytes) -> Point:
    is_odd, y = divmod(_number(encoded), 2**255)
    square = (y * y - 1) * pow(_D * y * y + 1, -1, _P) % _P
    x = pow(square, (_P + 3) // 8, _P)
    if x * x % _P != square:
        x = x * pow(2, (_P - 1) // 4, _P) % _P
    _require(len(encoded) == 32 and y < _P and x * x % _P == square and (x, is_odd) != (0, 1))
    return (x if x % 2 == is_odd else _P - x), y


def _sum(one: Point, other: Point) -> Point:
    (x1, y1), (x2, y2) = one, other
    cross = _D * x1 * x2 * y1 * y2
    x = (x1 * y2 + x2 * y1) * pow(1 + cross, -1, _P)
    return x % _P, (y1 * y2 + x1 * x2) * pow(1 - cross, -1, _P) % _P


def _times(factor: int, point: Point) -> Point:
    total = _ZERO
    for bit in f"{factor:b}":
        total = _sum(total, total)
        if bit == "1":
            total = _sum(total, point)
    return total


def main(arguments: Sequence[str] | None = None, program: str | None = None) -> None:
    parser = ArgumentParser(program, description="Check a journal that was downloaded from BCS.")
    add_arguments(parser)
    options = parser.parse_args(arguments)
    if options.journal is None:
        parser.error("--journal is required")
    try:
        check(options.journal, options.checkpoint, options.trust, print)
    except Fault as fault:
        sys.exit(f"Error: {fault}")
    except OSError as error:
        if not error.filename:
            raise
        sys.exit(f"Error: {error.filename}: {error.strerror}.")


if __name__ == "__main__":
    main()
