import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzrel_nb.core import InputError
from fuzzrel_nb.runs import catalogue, parameters, values

NOTEBOOK = """# %% tags=["parameters"]
rate: float = 0.5  # A rate; a fine one [1/s]; in (0, 1]
count: int = 3
flag: bool = True
label: str = "a = b # c"
method: str = "fast"  # How; one of fast, slow
times: list[float] = [1]
words: list[str] = []
speeds: list[float] = [1, 2, 3]  # Speeds [m/s]; in [0, inf); 3 in rising order
spreads: dict[str, float] = {}  # Each; in [0, 1)
limit: float = None
plain = 2
anything = None
"""
DECLARED = parameters.declared(catalogue.reads(NOTEBOOK))


def test_a_declaration_is_read_whole():
    expected = parameters.Parameter(
        "rate", "float", 0.5, "A rate; a fine one", "1/s", ("in (0, 1]",)
    )
    assert DECLARED["rate"] == expected
    assert DECLARED["label"].default == "a = b # c"


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("rate", "1e-3", 0.001),
        ("rate", "1", 1.0),
        ("count", "1e3", 1000),
        ("count", "010", 10),
        ("count", "12345678901234567891", 12345678901234567891),
        ("flag", "false", False),
        ("flag", "No", False),
        ("flag", "TRUE", True),
        ("method", " Slow", "slow"),
        ("label", "007", "007"),
        ("label", "no", "no"),
        ("times", "[1, 2e-3]", [1.0, 0.002]),
        ("times", "1,2", [1.0, 2.0]),
        ("times", "(1, 2)", [1.0, 2.0]),
        ("times", "1 \N{MINUS SIGN}2", [1.0, -2.0]),
        ("times", "5", [5.0]),
        ("times", "[]", []),
        ("words", "no, 007, 'a, b'", ["no", "007", "a, b"]),
        ("spreads", "{a: 1e-2, b:0.5}", {"a": 0.01, "b": 0.5}),
        ("spreads", "a=0.1", {"a": 0.1}),
        ("limit", "None", None),
        ("limit", "2", 2.0),
        ("plain", "2.5", 2.5),
        ("anything", "[1, true, x]", [1, True, "x"]),
    ],
)
def test_values_are_taken_as_people_mean_them(name, typed, meant):
    assert repr(parameters.resolve(DECLARED, {name: typed})) == repr({name: meant})


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("rtae", "1", "unknown parameter 'rtae': did you mean 'rate'"),
        ("rate", "0", "rate must be above 0 and at most 1, not 0.0 1/s"),
        ("rate", "fast", "rate must be a number"),
        ("rate", "nan", "rate must be a finite number"),
        ("rate", "none", "rate must be a number"),
        ("rate", "0,5", "decimals with a point"),
        ("rate", "5%", "such as 0.05"),
        ("count", "2.5", "count must be a whole number"),
        ("flag", "maybe", "flag must be true or false"),
        ("method", "quick", "method must be one of fast, slow"),
        ("times", "[1, [2]]", "times item 2 must be a number"),
        ("times", "[1, 2", "times must be a list"),
        ("times", "1,5 2,5", "times item 2 must be a number"),
        ("speeds", "1,2", "speeds must be 3 numbers in rising order"),
        ("speeds", "3,2,1", "speeds must be 3 numbers in rising order"),
        ("speeds", "-1,2,3", "speeds must be at least 0"),
        ("spreads", "{a: 2}", "spreads must be at least 0 and below 1"),
        ("plain", "two", "plain must be a number"),
    ],
)
def test_a_bad_value_is_refused_by_name(name, typed, message):
    with pytest.raises(InputError, match=message):
        parameters.resolve(DECLARED, {name: typed})


def test_all_faults_come_together():
    with pytest.raises(InputError, match=r"rate must.*\n.*count must"):
        parameters.resolve(DECLARED, {"rate": "2", "count": "x"})


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)))
def test_numbers_survive_being_typed(numbers):
    for typed in (json.dumps(numbers), ",".join(map(repr, numbers)), " ".join(map(repr, numbers))):
        assert parameters.resolve(DECLARED, {"times": typed}) == {"times": numbers}


@given(st.sampled_from(list(DECLARED)), st.text("[]{}(),:=*&!'\"-.e1 \n", max_size=12))
def test_any_text_gives_a_value_or_a_message(name, typed):
    try:
        json.dumps(parameters.resolve(DECLARED, {name: typed}), allow_nan=False)
    except InputError as error:
        assert name in str(error)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_reads_alike_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "p.yaml"
    text = "rate:\t1e-3  # in 1/s²\n\nlabel: no\ntimes:\n\t- 010\n\t- 2\nlimit:\n"
    path.write_text(text, encoding=encoding, newline=newline)
    resolved = parameters.resolve(DECLARED, values.read_file(path))
    assert resolved == {"rate": 0.001, "label": "no", "times": [10, 2], "limit": None}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"rate: 1\nrate: 2\n", "line 2: rate is given twice"),
        (b"", "one `name: value` a line"),
        (b"rate = 1\n", "one `name: value` a line"),
        (b"count: 1\ntimes: [1, 2\n", "line 3"),
        (b"a: &a [1]\nb: *a\n", r"line 2: .*alias"),
        (b"count: 1\nlabel: caf\xe9\n", "line 2.*UTF-8"),
        (b"PK\x03\x04\x00\x01", "not a YAML text file"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, content, message):
    (tmp_path / "p.yaml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        values.read_file(tmp_path / "p.yaml")


def test_a_file_cannot_run_code(tmp_path):
    (tmp_path / "p.yaml").write_text("label: !!python/object/apply:os.getcwd []\n")
    assert values.read_file(tmp_path / "p.yaml") == {"label": []}
