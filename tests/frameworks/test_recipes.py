"""The recipes of docs/python.md, each against the case that would defeat it. They need this folder's requirements."""

import importlib.util
import re
import sys

import pytest
from support import ROOT, lacking, run


def recipe(heading, package):
    if not importlib.util.find_spec(package):
        lacking("tests/frameworks/requirements.txt to be installed")
    page = (ROOT / "docs/python.md").read_text("utf-8")
    return re.search(rf"^## {heading}\n.*?^```python\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)[1]


def load(heading, package):
    names = {"__name__": "recipe"}
    exec(recipe(heading, package), names)
    return names


SETTINGS = """
INSTALLED_APPS = ["accounts"]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "site.db"}}
DEFAULT_AUTO_FIELD = "django.db.models.AutoField"
SECRET_KEY = "test"
"""

SIGN_UP = """
from accounts.models import Account
from django.forms import modelform_factory

for name in ("Ｊｕｌｉｅｔ", "JULIET", "100%s ", "a b", "İ" * 100, ""):
    form = modelform_factory(Account, fields=["username"])({"username": name})
    print(form.save().username if form.is_valid() else form.errors.as_data()["username"][0].code)
"""


def test_the_django_validator_survives_a_migration(tmp_path):
    (tmp_path / "accounts").mkdir()
    (tmp_path / "accounts/__init__.py").touch()
    (tmp_path / "accounts/models.py").write_text(recipe("Django", "django"))
    (tmp_path / "settings.py").write_text(SETTINGS)

    def manage(*arguments):
        return run(sys.executable, "-m", "django", *arguments, "--settings=settings", cwd=tmp_path)

    manage("makemigrations", "accounts")
    assert "PrecisValidator('UsernameCaseMapped," in (tmp_path / "accounts/migrations/0001_initial.py").read_text()
    manage("migrate")
    assert manage("makemigrations", "--dry-run") == "No changes detected\n"
    outcomes = manage("shell", "--no-imports", "--command", SIGN_UP).split()
    assert outcomes == ["juliet", "unique", "100%s", "disallowed", "too_long", "required"]


def test_the_pydantic_fields_are_enforced_and_keep_a_password_to_themselves():
    model = load("pydantic", "pydantic")["SignUp"]
    made = model.model_validate_json('{"username": "Ｊｕｌｉｅｔ", "password": "hunter\\u00a02"}')
    assert (made.username, made.password) == ("juliet", "hunter 2")
    assert "hunter" not in repr(made)
    with pytest.raises(ValueError, match=r"(?s)username.*U\+0020.*password.*U\+0009") as caught:
        model(username="a b", password="hunter\t2")
    assert "hunter" not in str(caught.value) + caught.value.json(include_input=False)


@pytest.mark.parametrize(
    ("names", "keys"), [(["Ｊｕｌｉｅｔ", None, "a b", "B"], ["juliet", None, None, "b"]), (["a b"], [None]), ([], [])]
)
def test_the_polars_column_has_null_for_missing_and_refused_names(names, keys):
    recipe = load("polars", "polars")
    polars = recipe["pl"]
    column = recipe["with_key"](polars.LazyFrame({"name": names}, {"name": polars.String})).collect()["key"]
    assert (column.to_list(), column.dtype) == (keys, polars.String)


@pytest.mark.parametrize("dtype", [None, object, "string"])
def test_the_pandas_column_writes_no_message_as_a_key(dtype):
    recipe = load("pandas and Dask", "dask")
    accounts = recipe["pd"].DataFrame({"name": ["A", None, float("nan"), "a b"]}, index=[3, 2, 1, 0], dtype=dtype)
    assert recipe["with_key"](accounts).to_csv().splitlines() == [",name,key", "3,A,a", "2,,", "1,,", "0,a b,"]


@pytest.mark.parametrize("scheduler", ["threads", "processes"])
def test_dask_finds_collisions_across_partitions(tmp_path, scheduler):
    parts = [["Juliet", "007", "null", "a b", "romeo"], ["7", "c d", "NULL", ""], ["e f"], ["ｊｕｌｉｅｔ", "", "a b"]]
    for number, names in enumerate(parts):
        (tmp_path / f"{number}.csv").write_text("part,name\n" + "".join(f"{number},{name}\n" for name in names))
    found = load("pandas and Dask", "dask")["collisions"](f"{tmp_path}/*.csv")
    assert found.npartitions == len(parts)
    rows = found.compute(scheduler=scheduler, num_workers=2).to_csv(index=False, header=False).splitlines()
    assert sorted(rows) == ["0,Juliet,juliet", "0,null,null", "1,NULL,null", "3,ｊｕｌｉｅｔ,juliet"]
