"""GQR's calculus files."""

import pickle
import random
import re
from itertools import product

import pytest
from support.own_calculi import arbitrary, branching, dial, write_spec

import helly
from helly import algebra

DECLARED = "closure_decides_atomic true\n"
NO_RULES = ".\n.\n.\n"


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


@pytest.fixture
def spec(tmp_path):
    return write_spec(tmp_path, helly.calculus("pa"), "order")


@pytest.mark.parametrize("make", [branching, lambda: dial(70), lambda: arbitrary(0)])
def test_a_written_calculus_reads_back(tmp_path, make):
    loaded = helly.calculus(write_spec(tmp_path, make()))
    assert loaded == make() and loaded.name == make().name
    assert pickle.loads(pickle.dumps(loaded)) == loaded


def test_512_atoms_load_and_513_are_refused(tmp_path):
    lines = (f"h{a} : h{b} :: (h{(a + b) % 512})\n" for a, b in product(range(512), repeat=2))
    (tmp_path / "c").write_text("".join(lines))
    (tmp_path / "v").write_text("".join(f"h{a} :: h{-a % 512}\n" for a in range(512)))
    spec = tmp_path / "dial.spec"
    spec.write_text("comp_table_file c\nconverse_file v\nidentity h0\n")
    assert str(helly.calculus(spec).relation("h511|h300") @ "h400") == "h188|h399"
    edit(tmp_path / "v", "h0 :: h0\n", "h0 :: h0\nx :: x\n")
    with pytest.raises(helly.TooLargeError, match=r"v:513: .* at most 512 atoms"):
        helly.calculus(spec)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: f"# Köhler\n\n{text.rstrip()}".encode("latin-1"),
        lambda text: text.replace(" ", "\t ").replace("\n", "  # why\n").encode(),
        lambda text: re.sub(r" ?([:()]+) ?", r"\1", text).encode(),
        lambda text: text.replace("( < = > )", "( * )").encode(),
    ],
)
def test_files_load_as_people_save_them(spec, saved):
    plain = helly.calculus(spec)
    for path in spec.parent.iterdir():
        path.write_bytes(saved(path.read_text()))
    assert helly.calculus(spec) == plain


@pytest.mark.parametrize(
    ("suffix", "old", "new", "line", "cause"),
    [
        (".comp", "= : > :: ( > )\n", "", 8, "no cell for = : >"),
        (".comp", "< : = :: ( < )", "< : = :: ( << )", 2, "unknown atom '<<'; did you mean '<'"),
        (".comp", "< : = ::", "< : x ::", 2, "unknown atom 'x'"),
        (".comp", "> : > :: ( > )\n", "> : > :: ( >", 9, "cut off"),
        (".comp", "> : > :: ( > )\n", "> : > ::\n", 9, "expected a line"),
        (".comp", "> : > :: ( > )\n", "> : > :: ( > )\n> : > :: ( < )", 10, "another composition"),
        (".conv", "= :: =", "= :: =\n< :: =", 3, "not a function: line 1"),
        (".conv", "= :: =", "= :: ( = < )", 2, "not a function"),
        (".conv", "> :: <", "> :: >", 1, "that of > must be <, but line 3"),
        (".conv", "< :: >", "< :: after", 1, "unknown atom 'after'"),
        (".conv", "= :: =", "= =", 2, "expected a line"),
        (".conv", "= :: =", "\x1b[2J :: =", 2, "cannot name an atom"),
        (".spec", "identity =", "identity eq", 4, "unknown atom 'eq'"),
        (".spec", "identity =\n", "", None, "identity is missing"),
        (".spec", "identity =", "identity", 4, "no value"),
        (".spec", "size 3", "size 4", 5, "order.conv has 3 atoms"),
        (".spec", "size 3", "size three", 5, "whole number"),
        (".spec", "size 3", "size 999999", 5, "at most 512"),
        (".spec", "size 3", "size 3\nidentity <", 6, "already given on line 4"),
        (".spec", "size 3", "size 3\nclosure_decides_atomic maybe", 6, "true or false"),
        (".spec", "size 3", "size 3\nclosure-decides-atomic true", 6, "did you mean"),
        (".spec", "order.comp", "absent.comp", 2, "there is no file"),
        (".spec", "order.comp", "x" * 5000, 2, "there is no file"),
        (".spec", "order.comp", "a\0b", 2, "there is no file"),
    ],
)
def test_a_fault_gets_file_line_and_cause(spec, suffix, old, new, line, cause):
    edit(spec.with_suffix(suffix), old, new)
    with pytest.raises(helly.InputError, match=cause) as caught:
        helly.calculus(spec)
    assert (caught.value.file, caught.value.line) == (str(spec.with_suffix(suffix)), line)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("rcc9", "did you mean"), ("absent.spec", "no such file"), (7, "not a calculus")],
)
def test_a_name_that_is_no_calculus(name, cause):
    with pytest.raises(helly.InputError, match=cause):
        helly.calculus(name)


def test_a_file_never_passes_for_a_built_in_calculus(tmp_path):
    assert helly.calculus(write_spec(tmp_path, dial(3), "rcc8")).name == "rcc8.spec"


def test_nothing_is_trusted_without_the_declaration(spec):
    loaded = helly.calculus(spec)
    assert not (
        loaded.closure_decides_atomic or loaded.tables.distributive or loaded.tables.tractable
    )
    assert set(helly.calculus(spec, closure_decides_atomic=True).tables.distributive) == {
        "C_PA",
        "S_PA",
    }
    edit(spec, "identity", DECLARED + "identity")
    assert helly.calculus(spec).closure_decides_atomic
    assert helly.calculus(spec, closure_decides_atomic=False) == loaded


def test_the_declaration_needs_the_laws(tmp_path):
    with pytest.raises(helly.InputError, match=r"spec:6: .* breaks the \w+ law"):
        helly.calculus(write_spec(tmp_path, arbitrary(0), extra=DECLARED))


@pytest.mark.parametrize("name", ["pa", "ia", "rcc5", "rcc8", "cra"])
def test_a_renamed_and_shuffled_built_in_inherits_its_classes(tmp_path, name):
    original = helly.calculus(name)

    def shuffled(atoms):
        return random.Random(1).sample(atoms, len(atoms))

    path = write_spec(tmp_path, original, "renamed", DECLARED, "x{}".format, shuffled)
    renamed = pickle.loads(pickle.dumps(helly.calculus(path)))
    for kind in ("distributive", "tractable"):
        ours, theirs = (getattr(calculus.tables, kind).values() for calculus in (renamed, original))
        assert {frozenset(each) for each in ours} == {
            frozenset(
                renamed.tables.mask(f"x{atom}" for atom in original.relation(m)) for m in each
            )
            for each in theirs
        }


def combination(folder, text):
    write_spec(folder, helly.calculus("pa"), "size", DECLARED)
    write_spec(folder, helly.calculus("rcc5"), "parts", DECLARED)
    (folder / "both.combination").write_text(text)
    return helly.calculus(folder / "both.combination")


def test_a_plain_combination_is_the_product(tmp_path):
    both = combination(tmp_path, f"combine parts size size\n{NO_RULES}calculus_size 45")
    assert both.tables.composition == algebra.product("rcc5", "pa", "pa").tables.composition
    assert str(both.relation("PP,<,> | PP,=,>") @ "PP,<,=") == "PP,<,>"
    assert both.closure_decides_atomic and len(both.tables.distributive) == 8


SIZES = "refine 0 1\nPP :: ( < )\nPPi :: (>)\nEQ :: (not (< >))\n.\n"


def test_refinements_remove_atoms(tmp_path):
    both = combination(tmp_path, f"combine parts size\n{SIZES}{NO_RULES}")
    sets = [frozenset(i for i in range(6) if bits >> i & 1) for bits in range(1, 64)]

    def relate(a, b):
        part = "EQ" if a == b else "PP" if a < b else "PPi" if a > b else "PO" if a & b else "DR"
        return f"{part},{'<' if len(a) < len(b) else '>' if len(a) > len(b) else '='}"

    assert set(both.atoms) == {relate(a, b) for a, b in product(sets, repeat=2)}
    assert str(both.relation("PP,<") @ "PO,=") == "DR,<|PO,<|PP,<"
    assert not both.closure_decides_atomic and not both.tables.factors


def test_rules_refine_compositions(tmp_path):
    both = combination(
        tmp_path,
        "combine size size\n.\nvariables :: ( X Y )\nopposed :: ( ( < > ) ( > < ) )\n.\n"
        "< X : > Y :: ( < = ) ( not ( = ) ) ( and ( opposed X Y ) ( not ( == X Y ) ) )\n"
        "> = : < = :: ( = ) ( = ) ( )\n.\n",
    )
    assert str(both.relation("<,<") @ ">,>") == "<,<|<,>|=,<|=,>"
    assert str(both.relation("<,<") @ ">,<") == "<,<|=,<|>,<"
    assert str(both.relation(">,=") @ "<,=") == "=,="


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: expected 'combine'"),
        ("combine size absent\n", ":1: there is no file"),
        ("combine size size\n.\n.\n", "ends before the line with a dot"),
        ("combine ia ia ia\n" + NO_RULES, ":1: .* at most 512"),
        ("combine size size\nrefine 0 2\n", ":2: refine takes"),
        ("combine size size\nrefine 0 1\n< :: ( b )\n", ":3: in size: unknown atom 'b'"),
        ("combine size size\nrefine 0 1\n< :: ( <\n", ":3: the parentheses"),
        ("combine size size\nrefine 0 1\n< :: ( < )\n.\n" + NO_RULES, "the converse of >,<"),
        ("combine size size\nrefine 0 1\n= :: ( < )\n.\n" + NO_RULES, "the identity"),
        ("combine size size\n.\n.\n< < : < < :: (<) (<) (p X)\n", ":4: unknown predicate 'p'"),
        ("combine size size\n.\n.\n< < : < < :: (<) (<) oops\n", ":4: expected a list"),
        ("combine size size\n.\n.\n< < : < < :: (<) ()\n", ":4: expected"),
    ],
)
def test_a_fault_in_a_combination(tmp_path, text, message):
    with pytest.raises(helly.InputError, match=message) as caught:
        combination(tmp_path, text)
    assert caught.value.file == str(tmp_path / "both.combination")


def test_no_damage_to_a_file_gives_anything_but_an_input_error(tmp_path):
    rules = ".\nvariables :: ( X Y )\np :: ( ( < > ) )\n.\nPO X : PO Y :: (PO) (<) (p X Y)\n.\n"
    combination(tmp_path, f"combine parts size\n{SIZES}{rules}")
    chance, refused = random.Random(0), 0
    paths = [tmp_path / name for name in ("both.combination",) * 3 + ("size.spec", "size.comp")]
    for _ in range(200):
        path = chance.choice([*paths, tmp_path / "size.conv"])
        whole = path.read_bytes()
        at = chance.randrange(len(whole))
        junk = chance.choice([b"", b"(", b")", b"( )", b"\n", b"::", b" ", b"\xff", b"\0", b"not"])
        path.write_bytes(whole[:at] + junk + whole[at + chance.choice([0, 1, 3, 999]) :])
        try:
            helly.calculus(paths[0])
        except helly.InputError as error:
            refused += 1
            assert error.file
        path.write_bytes(whole)
    assert refused > 100
