"""Random sequences of calls on one network, against a list of facts and brute force."""

import pickle
import random

import pytest
from support import oracle

import helly


class Session:
    def __init__(self, rng, calculus, kind):
        self.rng, self.kind = rng, kind
        self.top = min(oracle.largest_size(calculus), 5)
        self.model = oracle.random_case(rng, calculus, kind, rng.randint(1, self.top - 1))
        if not oracle.is_consistent(self.model):
            self.model = self.model.with_facts([])
        self.network = self.model.network()

    def draw(self):
        """A fact, perhaps about a new variable, and the model with it."""
        calculus, size = self.model.calculus, self.model.size
        x, y = self.rng.randrange(size), self.rng.randrange(min(size + 1, self.top))
        if x == y and self.rng.random() < 0.8:
            y = (x + 1) % min(size + 1, self.top)
        kind = self.rng.choice([self.kind] * 6 + ["atoms", "any"])
        mask = oracle.random_label(self.rng, calculus, kind)
        fact = self.rng.choice([(x, mask, y), (y, mask, x)])
        return fact, oracle.Case(calculus, max(size, y + 1), (*self.model.facts, fact))

    def add_checked(self):
        fact, grown = self.draw()
        if oracle.is_consistent(grown):
            self.network.add_checked(*fact, tag="new")
            self.model = grown
            return
        with pytest.raises(helly.InconsistentError) as refusal:
            self.network.add_checked(*fact, tag="refused")
        conflict = refusal.value.conflict
        facts = [(x, relation.mask, y) for x, relation, y in conflict]
        assert set(facts) <= set(grown.facts) and oracle.is_conflict(grown.with_facts(facts))
        if oracle.is_consistent(self.model):
            assert "refused" in [fact.tag for fact in conflict]

    def add(self):
        fact, self.model = self.draw()
        self.network.add(*fact)

    def undo(self):
        if self.model.facts:
            x, relation, y = self.network.undo()
            assert (x, relation.mask, y) == self.model.facts[-1]
            # Undoing may also take back the variable that the fact brought.
            size = len(self.network.variables)
            assert size in (self.model.size, self.model.size - 1)
            self.model = oracle.Case(self.model.calculus, size, self.model.facts[:-1])

    def ask(self):
        consistent = oracle.is_consistent(self.model)
        assert self.network.is_consistent() is consistent
        if consistent and self.model.calculus.name != "ra":
            x, y = (self.rng.randrange(self.model.size) for _ in range(2))
            assert self.network.relation(x, y).mask == oracle.strongest(self.model, x, y)

    def solve(self):
        if oracle.is_consistent(self.model):
            assert oracle.is_scenario(self.model, oracle.rows_of(self.network.scenario()))
        else:
            assert oracle.is_conflict(oracle.Case.of(self.network.conflict()))

    def look(self):
        assert len(self.network) == len(self.model.facts)
        assert oracle.Case.of(self.network) == self.model

    def copy(self):
        self.network = pickle.loads(pickle.dumps(self.network))


STEPS = ["add_checked"] * 9 + ["undo"] * 5 + ["ask"] * 4 + ["add", "solve", "look", "copy"]


@pytest.mark.parametrize(("name", "kind"), oracle.every_kind())
def test_any_sequence_of_calls_matches_the_model(name, kind):
    for seed in range(2 * oracle.ROUNDS):
        rng = random.Random(f"{name} {kind} {seed}")
        session, history = Session(rng, helly.calculus(name), kind), []
        for step in [*rng.choices(STEPS, k=30), "look"]:
            history.append(f"{step} on {session.model}")
            try:
                getattr(session, step)()
            except BaseException as error:
                error.add_note("\n".join(history))
                raise


@pytest.mark.parametrize(
    ("name", "kind"), [("ia", "C_IA"), ("rcc8", "D8_41"), ("rcc8", "D8_64"), ("ia", "ORD-Horn")]
)
def test_adding_to_a_medium_network_matches_solving_afresh(name, kind):
    rng, size = random.Random(0), 150
    network = helly.generate.planted(name, size, 3, kind)
    case, accepted = oracle.Case.of(network), []
    for _ in range(80 * oracle.ROUNDS):
        if rng.random() < 0.2:
            network.undo()
            case = case.with_facts(case.facts[:-1])
        (x, _, via), (_, _, anywhere) = rng.choices(case.facts, k=2)
        y = rng.choice([anywhere, *(b for a, _, b in case.facts if a == via)])
        fact = x, oracle.random_label(rng, case.calculus, rng.choice([kind, "atoms"])), y
        grown = case.with_facts([*case.facts, fact])
        accepted.append(grown.network().is_consistent())
        if accepted[-1]:
            network.add_checked(*fact)
            case = grown
        else:
            with pytest.raises(helly.InconsistentError) as refusal:
                network.add_checked(*fact)
            assert not refusal.value.conflict.is_consistent()
        x, y = rng.choice([x, y]), rng.randrange(size)
        assert network.relation(x, y) == case.network().relation(x, y)
    assert oracle.Case.of(network) == case
    assert True in accepted and False in accepted


def test_a_refused_fact_leaves_no_new_variable():
    network = helly.Network("ia")
    network.add_checked("a", "b", "b")
    with pytest.raises(helly.InconsistentError):
        network.add_checked("new", "b", "new")
    assert list(network.variables) == ["a", "b"]


def test_undo_returns_the_fact_with_its_origin():
    network = helly.Network("pa")
    network.add_checked("a", "<", "b", tag="link 1", weight=0.5, certain=True)
    fact = network.undo()
    assert (fact.source, fact.tag, fact.weight, fact.certain) == ("a", "link 1", 0.5, True)
    with pytest.raises(helly.HellyError):
        network.undo()


def test_results_taken_earlier_do_not_change():
    network = helly.Network("pa")
    network.add_checked("a", "<=", "b")
    closure, prime = network.closure(), network.reduce()
    network.add_checked("b", "<=", "a")
    network.add_checked("b", "<", "c")
    network.undo(), network.undo(), network.undo()
    for result in closure, prime:
        assert list(result.variables) == ["a", "b"] and str(result.relation("a", "b")) == "<|="
