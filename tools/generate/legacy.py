"""The tables of stringprep: RFC 3454 and RFC 4518, on Unicode 3.2."""

import rust
from characters import Characters
from current import Current
from packed import Flags, common_flags, pack
from sources import Rows, UnicodeFolder, sequence, span

# Table C.5 needs no flag: UTF-8 cannot hold a surrogate.
FLAGGED_TABLES = ["B.1", "B.2", "C.1.1", "C.1.2", "C.2.1", "C.2.2", "C.3", "C.4", "C.6", "C.7", "C.8", "C.9"]


class Legacy:
    """Derives and writes the stringprep tables."""

    def __init__(self, folder: UnicodeFolder, tables: dict[str, Rows], current: Current) -> None:
        self.characters = Characters(folder)
        self.folding = {int(row[0], 16): sequence(row[1]) for row in tables["B.2"]}
        members = {name: {cp for row in rows for cp in span(row[0])} for name, rows in tables.items()}
        self.flags = (
            common_flags(self.characters, unassigned=members["A.1"], left=members["D.2"], right=members["D.1"])
            | {name.replace(".", "_"): (f"RFC 3454 table {name}.", members[name]) for name in FLAGGED_TABLES}
            | self._ldap_flags(members["B.1"])
        )
        self.corrected = self._corrected(current)
        assert members["A.1"].isdisjoint(self.characters.category)

    def _ldap_flags(self, table_b1: set[int]) -> Flags:
        # RFC 4518 section 2.2, with erratum 860. What it names one by one is table B.1 and U+FFFC.
        category = self.characters.in_category
        space = (category("Z") | {*span("0009..000D"), 0x85}) - {0x20, 0x200B}
        nothing = (category("Cc", "Cf") | table_b1 | {0xFFFC}) - space
        # Appendix A calls itself definitive, and differs from Unicode 3.2 in three code points.
        marks = (category("M") | {0x094E, 0x094F}) - {0x05BD}
        return {
            "LDAP_NOTHING": ("RFC 4518 maps it to nothing.", nothing),
            "LDAP_SPACE": ("RFC 4518 maps it to U+0020.", space),
            "LDAP_MARK": ("A combining mark of RFC 4518 appendix A.", marks),
        }

    def _corrected(self, current: Current) -> dict[int, list[int]]:
        """The decompositions that changed after 3.2. The core takes all others, and compositions, from current data."""
        old, new = self.characters, current.characters
        published = {
            int(row[0], 16): sequence(row[1])
            for row in current.folder.rows("ucd/NormalizationCorrections.txt")
            if row[3] != "3.2.0"
        }
        differing = {
            cp: parts
            for cp in old.category
            if (parts := old.decompose([cp], compatibility=True)) != new.decompose([cp], compatibility=True)
        }
        assert differing == published
        assert old.composites == {pair: cp for pair, cp in new.composites.items() if old.category.keys() >= set(pair)}
        return differing

    def source(self) -> str:
        """legacy.rs"""
        pairs = (f"({rust.char(cp)}, {rust.char(old)})" for cp, (old,) in sorted(self.corrected.items()))
        return (
            rust.header("Unicode 3.2 and RFC 3454: the packed lookup and the mappings.")
            + "use super::flags;\nuse crate::unicode::lookup::{CaseMapping, Mapping, Packed, Trie};\n\n"
            + rust.packed(pack(self.characters, self.flags))
            + rust.case_mapping("CASE_FOLDING", "B_2", self.folding)
            + f"pub static UNCORRECTED: &[(char, char)] = &{rust.array(pairs)};\n"
        )
