"""UnicodeData.txt and the normalization that it defines (UAX #15), for one Unicode version."""

from collections.abc import Iterable

from sources import UnicodeFolder, sequence, span

# The Unicode Standard, section 3.12.
SYLLABLES = range(0xAC00, 0xD7A4)
LEADS, VOWELS, TRAILS = range(0x1100, 0x1113), range(0x1161, 0x1176), range(0x11A8, 0x11C3)


def _syllable_pair(syllable: int) -> list[int]:
    open_syllable, trail = divmod(syllable - SYLLABLES.start, len(TRAILS) + 1)
    if trail:
        return [syllable - trail, TRAILS[trail - 1]]
    lead, vowel = divmod(open_syllable, len(VOWELS))
    return [LEADS[lead], VOWELS[vowel]]


class Characters:
    """What UnicodeData.txt says of each assigned code point."""

    def __init__(self, folder: UnicodeFolder) -> None:
        self.category: dict[int, str] = {}
        self.combining_class: dict[int, int] = {}
        self.canonical: dict[int, list[int]] = {cp: _syllable_pair(cp) for cp in SYLLABLES}
        self.compatible: dict[int, list[int]] = {}
        self.width: dict[int, list[int]] = {}
        self.simple_lowercase: dict[int, list[int]] = {}
        previous = 0
        for row in folder.rows("ucd/UnicodeData.txt"):
            cp = int(row[0], 16)
            first = previous if row[1].endswith("Last>") else cp
            self.category.update(dict.fromkeys(range(first, cp + 1), row[2]))
            self._add(cp, row)
            previous = cp

        excluded = {cp for row in folder.rows("ucd/CompositionExclusions.txt") for cp in span(row[0])}
        self.composites = {
            (parts[0], parts[1]): cp
            for cp, parts in self.canonical.items()
            if len(parts) == 2 and cp not in excluded and not self.ccc(cp) and not self.ccc(parts[0])
        }

    def _add(self, cp: int, row: list[str]) -> None:
        if row[3] != "0":
            self.combining_class[cp] = int(row[3])
        tag, _, parts = row[5].rpartition(">")
        if parts:
            (self.compatible if tag else self.canonical)[cp] = sequence(parts)
        if tag in ("<wide", "<narrow"):
            self.width[cp] = sequence(parts)
        if row[13]:
            self.simple_lowercase[cp] = sequence(row[13])

    def ccc(self, cp: int) -> int:
        """Canonical_Combining_Class."""
        return self.combining_class.get(cp, 0)

    def decompose(self, text: Iterable[int], *, compatibility: bool) -> list[int]:
        """The full decomposition, not yet in canonical order."""
        result: list[int] = []
        for cp in text:
            parts = self.canonical.get(cp) or (self.compatible.get(cp) if compatibility else None)
            result += self.decompose(parts, compatibility=compatibility) if parts else [cp]
        return result

    def reorder(self, text: Iterable[int]) -> list[int]:
        """Canonical order."""
        ordered: list[int] = []
        for cp in text:
            at = len(ordered)
            while at and 0 < self.ccc(cp) < self.ccc(ordered[at - 1]):
                at -= 1
            ordered.insert(at, cp)
        return ordered

    def compose(self, text: Iterable[int], *, compatibility: bool) -> list[int]:
        """NFC, or NFKC with `compatibility`."""
        result: list[int] = []
        starter = None
        for cp in self.reorder(self.decompose(text, compatibility=compatibility)):
            reaches = starter == len(result) - 1 or (result and self.ccc(result[-1]) < self.ccc(cp))
            if starter is not None and reaches and (result[starter], cp) in self.composites:
                result[starter] = self.composites[result[starter], cp]
                continue
            if not self.ccc(cp):
                starter = len(result)
            result.append(cp)
        return result

    def changed_by(self, *, compatibility: bool) -> set[int]:
        """The code points that NFC, or NFKC, never leaves standing."""
        candidates = self.canonical.keys() | self.compatible.keys()
        return {cp for cp in candidates if self.compose([cp], compatibility=compatibility) != [cp]}

    def combining_backward(self) -> set[int]:
        """The code points that can compose with what precedes them: NFC_Quick_Check=Maybe."""
        seconds = {second for _, second in self.composites}
        composed = self.composites.values()
        return seconds | {cp for cp in composed if self.decompose([cp], compatibility=False)[0] in seconds}

    def in_category(self, *prefixes: str) -> set[int]:
        """The code points whose General_Category starts with one of `prefixes`."""
        return {cp for cp, category in self.category.items() if category.startswith(prefixes)}
