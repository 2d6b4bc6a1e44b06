from formats.timeml.documents import ORDER, STORY, timeml

TWICE = timeml(STORY, ORDER, "ei1:e1 ei2:e2 ei3:e3 ei4:e3")


def test_an_event_is_asked_for_by_its_id(run, file):
    path = file(TWICE, "d.tml")
    assert 'ei1 "rose" is before ei2' in run("query", path, "e1", "e2").out
    refused = run("query", path, "e1", "e3")
    assert refused.status == 2 and "'ei3', 'ei4'" in refused.err


def test_compare_warns_of_few_shared_variables(run, file):
    sides = file("a before b; b before c", "one.txt"), file("A before B; B before c", "two.txt")
    result = run("compare", *sides)
    assert result.status == 0 and "share only 1 variable" in result.err
    assert run("compare", *sides, "--strict").status == 2


def test_merged_corpora_are_compared_document_by_document(run, file):
    for side, instances, links in (
        ("a", None, "ei1 BEFORE ei2"),
        ("b", "ei2:e1 ei1:e2", "ei1 AFTER ei2"),
    ):
        folder = file(timeml(STORY, links, instances), f"{side}/d.tml").parent
        file(timeml("We [e1 ate], then [e2 left].", links, instances, title="x"), f"{side}/x.tml")
    result = run("compare", folder.with_name("a"), folder, "--merge")
    assert "precision 1.000 (2/2), recall 1.000 (2/2)" in result.out
