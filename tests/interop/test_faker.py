"""Names as people write them, from the lists of Faker."""

import functools
import importlib
import pkgutil
import re

import faker.providers.person
import precis
from support import ROOT


@functools.cache
def names_by_locale():
    found = {}
    for locale in pkgutil.iter_modules(faker.providers.person.__path__):
        provider = importlib.import_module(f"faker.providers.person.{locale.name}").Provider
        lists = [getattr(provider, name) for name in dir(provider) if re.search("names|prefixes|suffixes|pairs", name)]
        items = [item for items in lists if isinstance(items, list | tuple | dict | set) for item in items]
        # A Japanese name comes with its readings.
        names = {name for item in items for name in ([item] if isinstance(item, str) else item)}
        found[locale.name] = sorted(names)
    return found


def refused(profile, names):
    results = zip(names, precis.enforce_many(profile, names), strict=True)
    return [name for name, result in results if not isinstance(result, str)]


def test_display_name_refuses_none():
    names = sorted({name for names in names_by_locale().values() for name in names})
    assert len(names) > 60_000
    assert refused("DisplayName", names) == []
    print(len(names), "names, of which Nickname refuses", len(refused("Nickname", names)))


def test_the_recipe_for_usernames_in_all_scripts_takes_the_thai_and_armenian_names_that_the_plain_profile_refuses():
    [line] = re.findall(r'"(UsernameCaseMapped,normalize=NFKC\S*)"', (ROOT / "docs/recipes.md").read_text("utf-8"))
    for locale, letter in [("th_TH", "\u0e33"), ("hy_AM", "\u0587")]:
        names = [name for name in names_by_locale()[locale] if letter in name and " " not in name]
        assert refused("UsernameCaseMapped", names) == names != []
        assert refused(line, names) == []
