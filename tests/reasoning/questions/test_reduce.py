import pytest
from support import oracle


@pytest.mark.parametrize(("name", "kind"), oracle.every_kind())
def test_a_reduction_is_equivalent_and_has_no_redundant_fact(name, kind):
    for case in filter(oracle.is_consistent, oracle.cases(name, kind, 2 if name == "ra" else 6)):
        # Its closure and a scenario are complete, so they have much to drop.
        closure = oracle.Case.of(case.network().closure())
        for each in case, closure, oracle.Case.of(case.network().scenario()):
            prime = each.part(each.tagged().reduce())
            dropped = set(each.facts) - set(prime.facts)
            assert all(oracle.entails(prime, fact) for fact in dropped), each
            assert oracle.is_prime(prime), each
