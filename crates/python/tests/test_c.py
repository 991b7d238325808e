"""C that one can ship: several scripts in one program, r alone, and uniform maps."""

import ctypes
import subprocess

import arcangle
import numpy as np
import pytest

STRICT = ["-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror"]
PATH = "M0 0 Q1 1 2 0 L2 0 C3 -3 5 3 6 0 M7 7 q1 0 1 1"
Z = np.linspace(0, 1, 402)

CURVES = [
    {"curve": "(t, t^3)", "domain": "-1,2"},
    {"curve": "(t, (t - sqrt(2)/2)^4)", "domain": "0,2^(1/3)"},
    {"curve": {"points": [[0, 0], [1, 2], [3, 3], [4, 0], [6, 1]], "degree": 3}, "speed": "length"},
    {"path": PATH, "speed": "blend"},
    {"curve": "(1/(1+t^2), (t+1)/(3+t^4))", "domain": "-inf,inf"},
    {"curve": "(3 + cos(t), 2 + sin(t))", "domain": "1/2,7"},
    {"curve": "(t^2, 2t^2)"},
]


def load(source, folder):
    (folder / "curve.c").write_text(source)
    command = ["cc", "-std=c99", *STRICT, "-shared", "-fPIC", "-o", "curve.so", "curve.c", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    return ctypes.CDLL(str(folder / "curve.so"))


def values(r, z):
    r.restype = ctypes.c_double
    return np.array([r(ctypes.c_double(x)) for x in z])


def points(p_r, z):
    out = (ctypes.c_double * 2)()
    return np.array([(p_r(ctypes.c_double(x), out), list(out))[1] for x in z])


@pytest.mark.parametrize("case", CURVES, ids=str)
def test_r_alone_is_the_map_of_the_whole(case, tmp_path):
    result = arcangle.reparam(**case, target="0.9999")
    source = result.script("c", prefix="cam", map_only=True)
    assert "p_r" not in source
    assert "arcangle_" not in source
    z = [-1, *Z, 2]
    np.testing.assert_allclose(values(load(source, tmp_path).cam_r, z), result.r(z), atol=1e-14)


@pytest.mark.parametrize("case", CURVES, ids=str)
def test_a_uniform_map_in_c_is_that_map(case, tmp_path):
    uniform = arcangle.uniform(**case, error=1e-8)
    library = load(uniform.script("c"), tmp_path)
    r = values(library.r, Z)
    np.testing.assert_allclose(r, uniform.r(Z), rtol=1e-12, atol=1e-13)
    assert (np.diff(r) > 0).all()
    assert list(values(library.r, [-1, 0, 1, 2])) == list(uniform.r([0, 0, 1, 1]))
    np.testing.assert_allclose(points(library.p_r, Z), uniform(Z), rtol=1e-11, atol=1e-12)
    assert np.isnan([*values(library.r, [np.nan]), *points(library.p_r, [np.nan])[0]]).all()


@pytest.mark.parametrize("compiler", [["cc", "-std=c99"], ["c++", "-x", "c++"]], ids=str)
def test_scripts_with_prefixes_fit_into_one_program(compiler, tmp_path):
    path = arcangle.reparam(path=PATH)
    parabola = arcangle.uniform("(t, t^2)", error=1e-6)
    scripts = {
        "plain": path.script("c"),
        "a": path.script("c", prefix="a"),
        "b": parabola.script("c", prefix="b_"),
        "NAME": parabola.script("c", prefix="NAME", map_only=True),
    }
    for name, source in scripts.items():
        (tmp_path / f"{name}.c").write_text(source)
    (tmp_path / "main.c").write_text("""
        #include <stdio.h>
        #include "b.c"
        #include "NAME.c"
        void p_r(double z, double point[2]);
        void a_p_r(double z, double point[2]);
        int main(void) {
            double p[2], a[2], b[2];
            p_r(0.3, p); a_p_r(0.3, a); b_p_r(0.3, b);
            printf("%.17g %.17g %.17g %.17g\\n", p[0], a[0], b[0], NAME_r(0.3));
            return 0;
        }
    """)
    command = [*compiler, *STRICT, "-o", "main", "main.c", "plain.c", "a.c", "-lm"]
    subprocess.run(command, cwd=tmp_path, check=True)
    printed = subprocess.run(["./main"], cwd=tmp_path, check=True, capture_output=True).stdout
    expected = [path(0.3)[0]] * 2 + [parabola.r(0.3)] * 2
    np.testing.assert_allclose([float(x) for x in printed.split()], expected, rtol=1e-13)


def test_r_alone_takes_three_numbers_a_piece(tmp_path):
    result = arcangle.reparam("(t, t^2)", pieces=300)
    source = result.script("c", map_only=True)
    assert len(source) < 300 * 3 * 22 + 3000
    z = [float(x) for x in result.Z]
    np.testing.assert_allclose(values(load(source, tmp_path).r, z), result.r(z), atol=1e-15)


@pytest.mark.parametrize("prefix", ["", "2d", "_a", "a-b", "a b", "é", "a" * 49, "a\n", 3])
def test_a_prefix_must_be_a_name(prefix):
    with pytest.raises(arcangle.InputError, match="prefix"):
        arcangle.reparam("(t, t^2)").script("c", prefix=prefix)


def test_c_is_refused_where_doubles_are_too_coarse():
    with pytest.raises(arcangle.InputError, match="format"):
        arcangle.reparam("(t, t^2)").script("sympy", prefix="a")
    distant = {"curve": "(t, (t - 1e9)^2)", "domain": "1e9 + 1/3, 1e9 + 1", "error": 1e-9}
    for case in ({"curve": "(t, t^2)", "error": 1e-20}, distant):
        with pytest.raises(arcangle.InputError, match="too coarse"):
            arcangle.uniform(**case).script("c")
