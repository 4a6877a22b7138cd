"""Text that each server is tried with."""

# Names and passwords that stringprep accepts, and that PRECIS or a sign-up policy would change or refuse.
AWKWARD = {
    "juliet": "correct horse",
    "Straße": "pa\xdfword",
    "ΝΙΚΟΣ": "Σίσυφος",
    "♚": "\u2168 lives",
    "ｒｏｍｅｏ": "ｆｕｌｌ\u3000ｗｉｄｔｈ",
    "o\ufb03ce": "\ufb01ve\xa0\xbd",
    "ty\xadbalt": "soft\xadhyphen",
    "rene\u0301e": "cafe\u0301",
    "p\u0430ris": "\xaa\xb5\u2122",
    "שלום": "סיסמה",
    "山田": "\u337f",
}

# Bytes that no piece may accept as a name.
BAD_INPUT = {
    "bad UTF-8": b"jul\xffiet",
    "a surrogate": b"jul\xed\xa0\x80iet",
    "NUL": b"juliet\0x",
    "empty": b"",
    "over the limit": b"a" * (2**20 + 1),
}
