import pytest
from formats.fuzz.mutation import cases, examine


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_damaged_files_give_networks_or_input_errors(first):
    for seed in range(first, first + 20):
        for case in cases(seed):
            examine(*case)
