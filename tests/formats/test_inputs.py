"""What a run of reading does about parts, files and options that are not used."""

import pickle

import pytest
from formats.samples import notes

import helly
from helly.errors import placed
from helly.facts.ledger import Ledger
from helly.runtime.faults import MOST_FAULTS_NAMED, Faults


def test_the_ledger_notes_all_that_is_neither_used_nor_silent():
    ledger = Ledger("f")
    columns = ledger.account("column", silent={"remark"})
    columns.meet(["source", "remark", "era", "era"], 3)
    columns.count("zone", 1, 2)
    columns.count("sign", 1, 9, reason="it may negate a fact")
    columns.use("source")
    columns.count("absent", 0, reason="it was never met")
    assert list(map(str, ledger.settle())) == [
        "f:2: passed over 3 columns: 'era', 'zone'",
        "f:9: passed over 1 column: 'sign'; it may negate a fact",
    ]
    assert ledger.settle() == []


def test_faults_are_named_in_order_up_to_a_number():
    faults = Faults()
    faults.raise_any()
    for line in range(50, 0, -1):
        faults.add("bad", line)
    with pytest.raises(helly.InputError) as caught:
        faults.raise_any()
    error = pickle.loads(pickle.dumps(placed(caught.value, "f")))
    assert (error.cause, error.file, error.line) == ("bad", "f", 1)
    named = [f"f:{line}: bad" for line in range(1, MOST_FAULTS_NAMED + 1)]
    assert str(error).splitlines() == [*named, f"f: and {50 - MOST_FAULTS_NAMED} more"]


def test_a_folder_notes_the_files_that_it_does_not_read(save, tmp_path):
    save("a,<,b", "one.csv")
    for name in "README", "plan.png", ".hidden", "two.csv.gz", "three.xls":
        save("b,<,a", name)
    (tmp_path / "again").symlink_to(tmp_path)
    said = notes(helly.read(tmp_path))
    assert "2 files: 'three.xls', 'two.csv.gz'" in said and "1 linked folder: 'again'" in said
    with pytest.raises(helly.InputError, match="three"):
        helly.read(tmp_path, strict=True)


def test_a_label_that_matches_nothing_is_a_note(save, tmp_path):
    paths = [save("a,cuts,b", "1.csv"), save("a,fills,b", "2.csv")]
    labels = {"cuts": ">", "fills": ">"}
    assert "'fills'" in notes(helly.read(paths[0], labels=labels))
    assert "'fills'" in notes(helly.read(paths[0], labels=labels, strict=True))
    assert not any(map(notes, list(helly.read_all(tmp_path, labels=labels))))
    results = list(helly.map_networks(len, paths, labels=labels | {"seals": ">"}))
    assert ["'seals'" in notes(result.network) for result in results] == [False, True]


def test_labels_that_differ_only_in_case_are_one_with_a_note(load):
    network = load("a,cuts,b", labels={"CUTS": "<", "cuts": ">"})
    assert str(network[0]) == "a > b" and "'>' holds, not '<'" in notes(network)


def test_a_word_typed_in_two_cases_is_noted_where_both_meet(load, save):
    (note,) = load("lunch,before,work\nwork,before,Lunch\n").notes
    assert (note.message, note.line) == ("'Lunch' and 'lunch' are different names", 2)
    apart = "document,source,relation,target\n1,lunch,before,work\n2,work,before,Lunch\n"
    assert not any(map(notes, helly.read_all(save(apart))))
