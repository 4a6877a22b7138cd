"""The category that decides each code point's derived property, in the order that the RFCs test them."""

from characters import Characters
from sources import CODE_POINTS, UnicodeFolder, sequence, span

# RFC 5892 section 2.6. BackwardCompatible (section 2.7) is empty.
EXCEPTIONS = [
    ("ExceptionValid", {0x00DF, 0x03C2, 0x06FD, 0x06FE, 0x0F0B, 0x3007}),
    ("ExceptionContext", {0x00B7, 0x0375, 0x05F3, 0x05F4, 0x30FB, *span("0660..0669"), *span("06F0..06F9")}),
    ("ExceptionDisallowed", {0x0640, 0x07FA, 0x302E, 0x302F, *span("3031..3035"), 0x303B}),
]
# RFC 5892 section 2.4.
IGNORABLE_BLOCKS = ("Combining Diacritical Marks for Symbols", "Musical Symbols", "Ancient Greek Musical Notation")


def _first_match(rules: list[tuple[str, set[int]]]) -> list[str]:
    categories = ["Other"] * len(CODE_POINTS)
    for name, members in reversed(rules):
        for cp in members:
            categories[cp] = name
    return categories


class Derivation:
    """The categories of RFC 5892 section 2 and RFC 8264 section 9."""

    def __init__(self, folder: UnicodeFolder, characters: Characters) -> None:
        self.folder = folder
        self.characters = characters
        self.properties = folder.sets("ucd/PropList.txt") | folder.sets("ucd/DerivedCoreProperties.txt")
        self.folding = {
            int(row[0], 16): sequence(row[2]) for row in folder.rows("ucd/CaseFolding.txt") if row[1] in ("C", "F")
        }
        noncharacters = self.properties["Noncharacter_Code_Point"]
        syllable_types = folder.sets("ucd/HangulSyllableType.txt")
        self.unassigned = set(CODE_POINTS) - characters.category.keys() - noncharacters
        self.ignorable = self.properties["Default_Ignorable_Code_Point"] | noncharacters
        self.old_hangul_jamo = syllable_types["L"] | syllable_types["V"] | syllable_types["T"]
        self.letter_digits = characters.in_category("Ll", "Lu", "Lo", "Nd", "Lm", "Mn", "Mc")
        self.has_compat = characters.changed_by(compatibility=True)

    def precis(self) -> list[str]:
        """RFC 8264 section 8."""
        category = self.characters.in_category
        return _first_match(
            [
                *EXCEPTIONS,
                ("Unassigned", self.unassigned),
                ("Ascii7", set(span("0021..007E"))),
                ("JoinControl", self.properties["Join_Control"]),
                ("OldHangulJamo", self.old_hangul_jamo),
                ("PrecisIgnorableProperties", self.ignorable),
                ("Controls", category("Cc")),
                ("HasCompat", self.has_compat),
                ("LetterDigits", self.letter_digits),
                ("OtherLetterDigits", category("Lt", "Nl", "No", "Me")),
                ("Spaces", category("Zs")),
                ("Symbols", category("S")),
                ("Punctuation", category("P")),
            ]
        )

    def idna(self) -> list[str]:
        """RFC 5892 section 3."""
        blocks = self.folder.sets("ucd/Blocks.txt")
        return _first_match(
            [
                *EXCEPTIONS,
                ("Unassigned", self.unassigned),
                ("Ldh", {0x2D, *span("0030..0039"), *span("0061..007A")}),
                ("JoinControl", self.properties["Join_Control"]),
                ("Unstable", {cp for cp in self.has_compat | self.folding.keys() if self._is_unstable(cp)}),
                ("IgnorableProperties", self.ignorable | self.properties["White_Space"]),
                ("IgnorableBlocks", {cp for block in IGNORABLE_BLOCKS for cp in blocks[block]}),
                ("OldHangulJamo", self.old_hangul_jamo),
                ("LetterDigits", self.letter_digits),
            ]
        )

    def _is_unstable(self, cp: int) -> bool:
        normalized = self.characters.compose([cp], compatibility=True)
        folded = [part for each in normalized for part in self.folding.get(each, [each])]
        return self.characters.compose(folded, compatibility=True) != [cp]


# The value that each category gives, where it is not DISALLOWED.
PROPERTY = {
    **dict.fromkeys(["ExceptionValid", "Ascii7", "Ldh", "LetterDigits"], "Pvalid"),
    **dict.fromkeys(["HasCompat", "OtherLetterDigits", "Spaces", "Symbols", "Punctuation"], "FreePval"),
    "JoinControl": "ContextJ",
    "ExceptionContext": "ContextO",
    "Unassigned": "Unassigned",
}
