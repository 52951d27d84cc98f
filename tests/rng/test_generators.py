import ctypes
import platform
import re
import shutil
import subprocess
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import hybridkit as hk
from hybridkit.rng import classic, generator_names, make_generator, make_rng, sfmt

NAMES = generator_names()


@pytest.mark.parametrize(
    ("name", "file", "seeds"),
    [
        ("sfmt32", "SFMT.19937.out.txt", (1234, [0x1234, 0x5678, 0x9ABC, 0xDEF0])),
        ("sfmt64", "SFMT.19937.64.out.txt", (4321, [5, 4, 3, 2, 1])),
    ],
)
def test_sfmt_equals_the_reference_output(public, name, file, seeds):
    sections = re.split(r"init_\w+", (public / "sfmt" / file).read_text(encoding="ascii"))[1:]
    for seed, section in zip(seeds, sections, strict=True):
        expected = [int(word) for word in section.split()]
        assert len(expected) == 1000
        assert make_generator(name, seed).words(1000).tolist() == expected


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1, [], list(range(700))])
def test_the_vector_recurrence_equals_its_plain_twin(seed):
    def wide(words):
        return [int.from_bytes(row.tobytes(), "little") for row in words.reshape(-1, 4)]

    words = wide(sfmt.initial_state(seed))
    for _ in range(400):
        words.append(sfmt.next_word(words))
    assert wide(make_generator("sfmt32", seed).words(1600)) == words[156:]


def test_the_mix_serves_equal_shares_of_its_two_parts():
    mix = make_generator("sfmt", 7).words(16_000).reshape(-1, 2, 4)
    assert mix[:, 0].ravel().tolist() == make_generator("sfmt32", 7).words(8000).tolist()
    assert mix[:, 1].ravel().view(np.uint64).tolist() == make_generator("sfmt64", 8).words(4000).tolist()


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="compares with glibc")
@pytest.mark.parametrize("seed", [0, 1, 42, 2**31 - 1, 2**31, 2**32 - 1])
@pytest.mark.parametrize(("name", "state_bytes"), [("rand", 8), ("random", 128)])
def test_rand_and_random_equal_glibc(name, state_bytes, seed):
    libc = ctypes.CDLL("libc.so.6")
    state, data, result = ctypes.create_string_buffer(state_bytes), ctypes.create_string_buffer(64), ctypes.c_int32()
    libc.initstate_r(ctypes.c_uint(seed), state, ctypes.c_size_t(state_bytes), data)
    expected = [libc.random_r(data, ctypes.byref(result)) or result.value for _ in range(5000)]
    assert make_generator(name, seed).words(5000).tolist() == expected


@pytest.mark.skipif(not shutil.which("javac"), reason="compares with a JDK")
def test_java_equals_a_jdk(tmp_path):
    seeds = [0, 42, 2**40 + 3]
    loop = "var r = new java.util.Random(Long.parseLong(s)); r.ints(300).forEach(System.out::println);"
    source = f"class Outputs {{ public static void main(String[] a) {{ for (String s : a) {{ {loop} }} }} }}"
    (tmp_path / "Outputs.java").write_text(source, encoding="ascii")
    printed = subprocess.check_output(["java", tmp_path / "Outputs.java", *map(str, seeds)], text=True)
    ours = [make_generator("java", seed).words(300).view(np.int32) for seed in seeds]
    assert np.concatenate(ours).tolist() == [int(word) for word in printed.split()]


@pytest.mark.parametrize("rule", [classic.RAND, classic.RANDU, classic.TINY, classic.JAVA])
@given(state=st.integers(0, 2**48))
def test_leapfrogging_equals_the_plain_recurrence(rule, state):
    assert classic.Congruential(rule, state).words(200).tolist() == list(islice(rule.outputs(state), 200))


@pytest.mark.parametrize(("name", "kind"), [("mt19937", np.random.MT19937), ("pcg64", np.random.PCG64)])
def test_numpy_generators_are_numpys_own(name, kind):
    assert make_generator(name, 5).words(5000).tolist() == kind(5).random_raw(5000).tolist()


@pytest.mark.parametrize("name", NAMES)
@given(counts=st.lists(st.sampled_from([0, 1, 3, 623, 624, 1249, 4096, 9001]), min_size=1, max_size=8))
def test_cutting_a_stream_into_calls_changes_nothing(name, counts):
    for make in lambda: make_generator(name, 3).words, lambda: make_rng(name, 3).draws:
        take = make()
        assert np.array_equal(np.concatenate([take(count) for count in counts]), make()(sum(counts)))


@pytest.mark.parametrize("name", NAMES)
def test_stocking_up_changes_nothing(name):
    rng, drawn = make_rng(name, 3), []
    for stock, count in (0, 1), (5, 3), (70_001, 9), (70_001, 70_003), (3, 70_000), (200_000, 1):
        rng._stock(stock)
        drawn.append(rng.draws(count))
    assert np.array_equal(np.concatenate(drawn), make_rng(name, 3).draws(sum(map(len, drawn))))


@pytest.mark.parametrize("name", NAMES)
def test_neighbouring_seeds_give_unrelated_runs_and_zero_is_a_seed(name):
    firsts = np.array([make_rng(name, seed).random() for seed in range(400)])
    assert stats.kstest(firsts, "uniform").pvalue > 1e-4
    assert stats.kstest(np.diff(firsts) % 1, "uniform").pvalue > 1e-4
    assert make_rng(name, 0).random() == firsts[0]


def test_distributions():
    rng = make_rng("sfmt", 1)
    assert stats.kstest(rng.normal(2, 3, 20_000), stats.norm(2, 3).cdf).pvalue > 1e-3
    assert stats.kstest(rng.uniform(-1, 4, 20_000), stats.uniform(-1, 5).cdf).pvalue > 1e-3
    values, counts = np.unique(rng.integers(-2, 3, 20_000), return_counts=True)
    assert values.tolist() == [-2, -1, 0, 1, 2]
    assert stats.chisquare(counts).pvalue > 1e-3
    assert len({tuple(rng.permutation(3)) for _ in range(200)}) == 6
    assert sorted(rng.choice([4, 5, 6], 3, replace=False)) == [4, 5, 6]
    assert rng.uniform([0, 10], [1, 11]).shape == (2,)


def test_a_numpy_generator_or_a_python_one_can_drive_a_run():
    def halves(seed):
        while True:
            seed = (69069 * seed + 1) % 2**32
            yield seed / 2**32

    for make in lambda: np.random.Philox(3), lambda: np.random.default_rng(3):
        first = make_rng(make())
        assert first.random() == make_rng(make()).random()
        assert make_rng(make(), first.seed).random() == make_rng(make()).random()
    assert make_rng(halves, 1).random(5).tolist() == make_rng(halves, 1).random(5).tolist()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: make_rng("sfmt128"), "one of sfmt, sfmt32"),
        (lambda: make_rng(5), "generator's name"),
        (lambda: make_rng("sfmt", -1), "seed must be"),
        (lambda: make_generator("rand", 2**32), "4,294,967,295"),
        (lambda: make_generator(iter(range(2000)), bits=16).words(3000), "ran out"),
        (lambda: make_generator(iter([-1] * 9), bits=16), "not -1"),
        (lambda: make_generator(iter([1.5] * 9)), "not 1.5"),
        (lambda: make_rng("sfmt", 1).integers(3, 3), "high must exceed low"),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises(hk.HybridkitError, match=message):
        attempt()
