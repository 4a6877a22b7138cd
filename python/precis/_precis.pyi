from collections.abc import Iterable, Mapping
from typing import Final, Literal, TypeAlias, TypedDict, final, type_check_only

from typing_extensions import Self, Unpack

from ._types import JidParts, PrecisError

__all__ = [
    "PROFILES",
    "UNICODE_VERSION",
    "Profile",
    "__version__",
    "compare",
    "compare_key",
    "derived_property",
    "enforce",
    "enforce_many",
    "idna_property",
    "is_valid",
    "prepare",
    "skeleton",
    "split_jid",
]

__version__: Final[str]
UNICODE_VERSION: Final[str]
PROFILES: Final[tuple[str, ...]]

_Text: TypeAlias = str | bytes
_IdnaProperty: TypeAlias = Literal["PVALID", "CONTEXTJ", "CONTEXTO", "DISALLOWED", "UNASSIGNED"]
_Property: TypeAlias = _IdnaProperty | Literal["FREE_PVAL"]

@type_check_only
class _Options(TypedDict, total=False):
    query: bool | None
    substring: str | None
    ascii: bool | None
    unicode: str | None
    exclude: str | int | Iterable[str | int | range] | None
    map: str | Mapping[str, str | None] | Mapping[int, int | None] | None
    width: bool | str | None
    spaces: str | None
    case: str | None
    locale: str | None
    normalize: str | None
    bidi: bool | str | None
    userparts: bool | None
    scripts: str | Iterable[str] | None
    restriction: str | None
    max_bytes: int | None

@final
class Profile:
    def __new__(cls, profile: str | Profile, /, **options: Unpack[_Options]) -> Self: ...
    def enforce(self, text: _Text, /) -> str: ...
    def prepare(self, text: _Text, /) -> str: ...
    def compare_key(self, text: _Text, /) -> str: ...
    def compare(self, a: _Text, b: _Text, /) -> bool: ...
    def is_valid(self, text: _Text, /) -> bool: ...
    def enforce_many(self, rows: Iterable[_Text], /) -> list[str | PrecisError]: ...
    def split_jid(self, text: _Text, /) -> JidParts: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

def enforce(profile: str | Profile, text: _Text, /) -> str: ...
def prepare(profile: str | Profile, text: _Text, /) -> str: ...
def compare_key(profile: str | Profile, text: _Text, /) -> str: ...
def compare(profile: str | Profile, a: _Text, b: _Text, /) -> bool: ...
def is_valid(profile: str | Profile, text: _Text, /) -> bool: ...
def enforce_many(profile: str | Profile, rows: Iterable[_Text], /) -> list[str | PrecisError]: ...
def split_jid(text: _Text, /) -> JidParts: ...
def skeleton(text: _Text, /) -> str: ...
def derived_property(code_point: int, /, *, unicode: str | None = None) -> _Property: ...
def idna_property(code_point: int, /, *, unicode: str | None = None) -> _IdnaProperty: ...
