import pytest

import thermocorr
from thermocorr.algorithms.registry import ALGORITHMS, find_algorithm


@pytest.mark.parametrize(
    ("wrong", "meant"),
    [
        ("ga", "'genetic'?"),
        ("GA", "'genetic'?"),
        ("genetic algorithm", "'genetic'?"),
        ("genetik", "'genetic'?"),
        ("CMA-ES", "'cmaes'?"),
        ("cma", "'cmaes'"),
        ("particle_swarm", "'pso' or 'apso'?"),
        ("Levenberg-Marquart", "'trf' or 'auto'?"),
        ("L-BFGS-B", "'lbfgs'?"),
        ("klement", "'broyden-klement'?"),
    ],
)
def test_a_wrong_name_gets_the_nearest_ones(wrong, meant):
    with pytest.raises(thermocorr.InputError) as caught:
        find_algorithm(wrong)
    assert str(caught.value).startswith(f"unknown algorithm {wrong!r}; did you mean {meant}")


def test_a_name_like_no_other_gets_the_whole_list():
    with pytest.raises(thermocorr.InputError) as caught:
        find_algorithm("xyzzy")
    assert str(caught.value).partition("choose from ")[2].split(", ") == list(ALGORITHMS)


def test_python_and_configs_say_the_same(tmp_path):
    (tmp_path / "sweep.yaml").write_text("problems: two-node\nalgorithms: [ga]")
    with pytest.raises(thermocorr.InputError, match=r"sweep.yaml:2: .*'ga'; did you mean 'genetic'\?"):
        thermocorr.run(tmp_path / "sweep.yaml", out=tmp_path)
    with pytest.raises(thermocorr.InputError, match=r"'ga'; did you mean 'genetic'\?"):
        thermocorr.correlate("two-node", algorithm="ga")
