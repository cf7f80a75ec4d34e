"""A matrix pasted from a program is read from the row to the column, or refused with its cause."""

import json

import numpy as np
import pytest

from mtsp import InputError
from tests.io.examples import DEGREES, POINTS, read, table

ONE_WAY = {
    "Python": "data['m'] = [\n  # fmt: off\n  [0, 1, 2],  # 9 is the yard\n  [3, 0, 4],\n  [5, 6, 0],\n]\n",
    "NumPy": "import numpy as np\nD = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]], dtype=np.int64)",
    "NumPy, printed": "array([[0., 1., 2.],\n       [3., 0., 4.],\n       [5., 6., 0.]])",
    "bare rows": "[0, 1, 2],\n[3, 0, 4],\n[5, 6, 0]\n",
    "C": "#define N 3\nfloat d[N][3] = {\n /* 9 */ {0.f, 1.0f, 2.0F},\n {3, 0, 4}, {5, 6, 0}};",
    "C, in a function": "int main(void) {\n int n = 3;\n int d[3][3] = {{0, 1, 2}, {3, 0, 4}, {5, 6, 0}};\n}",
    "C++": "const std::vector<std::vector<int64_t>> distance_matrix{\n{0, 1, 2},\n{3, 0, 4},\n{5, 6, 0},\n};",
    "C++ arrays": "std::array<std::array<int, 3>, 3> d = {{ {{0, 1, 2}}, {{3, 0, 4}}, {{5, 6, 0}} }};",
    "Java": "public final long[][] d = new long[][] {\n {0L, 1L, 2L}, // yard\n {3, 0, 4},\n {5, 6, 0}\n};\n",
    "C#": "decimal[,] d = new decimal[3, 3] { { 0m, 1m, 2m }, { 3, 0, 4 }, { 5, 6, 0 } };",
    "C#, jagged": "int[][] d = { new int[3] {0, 1, 2}, new int[3] {3, 0, 4}, new int[3] {5, 6, 0} };",
    "TypeScript": "```ts\nexport const d: number[][] = [[0, 1, 2], [3, 0, 4], [5, 6, 0]];\n```",
    "Go": "d := [3][3]float64{\n\t{0, 1, 2},\n\t{3, 0, 4},\n\t{5, 6, 0},\n}",
    "Go, slices": "var d = [][]int{[]int{0, 1, 2}, []int{3, 0, 4}, []int{5, 6, 0}}",
    "Go, printed": "[[0 1 2] [3 0 4] [5 6 0]]",
    "Rust": "const D: [[f64; 3]; 3] = [[0.0, 1.0_f64, 2f64], [3., 0., 4.], [5., 6., 0.]];",
    "Rust, vectors": "let d: Vec<Vec<u32>> = vec![vec![0, 1, 2], vec![3, 0, 4], vec![5, 6, 0]];",
    "R, by row": "d <- matrix(c(0, 1, 2,\n  3, 0, 4,\n  5, 6, 0), nrow = 3, ncol = 3, byrow = TRUE)",
    "R, bound": "rbind(c(0, 1, 2), c(3, 0, 4), c(5L, 6L, 0L))",
    "R, printed": "> d\n     [,1] [,2] [,3]\n[1,]    0    1    2\n[2,]    3    0    4\n[3,]    5    6    0\n",
    "R, in blocks": "  [,1] [,2]\n[1,] 0 1\n[2,] 3 0\n[3,] 5 6\n  [,3]\n[1,] 2\n[2,] 4\n[3,] 0\n",
    "MATLAB": "% 3 places\nD = [0, 1, ...\n 2; 3, 0, 4; ...\n 5, 6, 0];",
    "MATLAB, bare": "[0 1 2; 3 0 4; 5 6 0]",
    "MATLAB, printed": "D =\n\n     0     1     2\n     3     0     4\n     5     6     0\n",
    "Julia": "d = Float64[\n  0 1 2\n  3 0 4\n  5 6 0\n]",
    "Julia, printed": "3×3 Matrix{Int64}:\n 0  1  2\n 3  0  4\n 5  6  0\n",
    "Mathematica": "(* 3 places *)\nd = {{0, 1, 2}, {3, 0, 4}, {5, 6, 0}};",
    "PHP": "<?php\n$d = array(array(0, 1, 2), array(3, 0, 4), array(5, 6, 0));",
    "Swift": "let d: [[Double]] = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]",
    "Kotlin": "val d = arrayOf(\n intArrayOf(0, 1, 2),\n intArrayOf(3, 0, 4),\n intArrayOf(5, 6, 0)\n)",
    "Lua": "local d = { -- 3 places\n {0, 1, 2}, {3, 0, 4}, {5, 6, 0} }",
}


@pytest.mark.parametrize("language", ONE_WAY)
def test_rows_are_read(language):
    assert read(ONE_WAY[language]).matrix.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


@pytest.mark.parametrize(
    "word",
    [
        *("INF", "INT_MAX", "Double.POSITIVE_INFINITY", "math.Inf(1)", "f64::INFINITY", ".infinity", "None"),
        *("float('inf')", 'float("inf")', "std::numeric_limits<int>::max()", "Integer.MAX_VALUE", "NA"),
    ],
)
@pytest.mark.parametrize("start", ["", "d = "])
def test_a_word_for_no_way(start, word):
    matrix = read(f"{start}[[0, 1_000, {word}], [3, 0, 4.5d0], [5, 6e1, 0]]").matrix
    assert matrix.tolist() == [[0, 1000, np.inf], [3, 0, 4.5], [5, 60, 0]]


@pytest.mark.parametrize(
    "code",
    [
        "d <- matrix(c(0, 1, 2,\n {}, 0, 4,\n 2, 4, 0), nrow = 3)",
        "matrix(c(0, 1, 2\n, {}, 0, 4\n, 2, 4, 0), 3, 3, byrow = FALSE)",
        "t(matrix(data = c(0, 1, 2, {}, 0, 4, 2, 4, 0), 3, byrow = TRUE))",
        "cbind(c(0, 1, 2), c({}, 0, 4), c(2, 4, 0))",
        "real :: d(3,3) = reshape([0, 1, 2, & ! yard\n {}, 0, 4, &\n 2, 4, 0], [3, 3])",
        "integer, dimension(3, 3) :: d\nd = reshape((/ 0, 1, 2, {}, 0, 4, 2, 4, 0 /), (/ 3, 3 /))",
        "d = reshape([0, 1, 2, {}, 0, 4, 2, 4, 0], shape(d))",
        "d = [[0, 1, 2] [{}, 0, 4] [2, 4, 0]]",
        "Transpose[{{0, 1, 2}, {{}, 0, 4}, {2, 4, 0}}]",
        "Eigen::MatrixXd d(3, 3);\nd << 0, 1, 2,\n  {}, 0, 4,\n  2, 4, 0;",
        "int d[9] = {0, 1, 2, {}, 0, 4, 2, 4, 0};",
    ],
)
def test_what_may_be_filled_by_columns_is_read_only_if_that_makes_no_difference(code):
    assert read(code.replace("{}", "1")).matrix.tolist() == [[0, 1, 2], [1, 0, 4], [2, 4, 0]]
    with pytest.raises(InputError, match="by columns"):
        read(code.replace("{}", "3"))


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("D = [0 1 2; 3 0 4; 5 6 0]';", "goes on"),
        ("D = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]]).T", r"goes on.*\.T"),
        ("D = 60 * np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]])", r"goes on.*60 \*"),
        ("d = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]\ndepot = 2", "goes on.*depot = 2"),
        ("d = [[0, 1, 2], [3, 0, 4], [5, 6, 0], 7]", "goes on.*7"),
        ("d = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]\ndemands = [0, 1, 1]", "more than one list"),
        ("depot = (5, 5)\nstops = [(10, 20), (30, 40), (50, 10)]", "more than one list"),
        ("int d[3][3] = {{0, 1, X}, {3, 0, 4}, {5, 6, 0}};", "'X' among its numbers"),
        ("[[0 1 ... 2]\n [3 0 ... 4]\n ...\n [5 6 ... 0]]", r"'\.\.\.' among its numbers"),
        ("int d[3][3] = {{0, 1, 2}, {3, 0, 4}, {5, 6, 0}", "cut short"),
        ("matrix(c(0, 1, 2, 3, 0, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6, 7), ncol = 2, byrow = TRUE)", "no square"),
        ("D =\n\n   1.0e+03 *\n\n 0 1.1 2.1\n 3.1 0 4.1\n 5.1 6.1 0\n", r"'\*' among its numbers"),
        ("      DATA D /0, 1, 2,\n     & 3, 0, 4,\n     & 5, 6, 0/", "by columns"),
        ("integer d(3,3)\ndata d / &\n 0, 1, 2, &\n 3, 0, 4, &\n 5, 6, 0 /", "by columns"),
    ],
)
def test_other_code_is_refused_with_its_cause(code, cause):
    with pytest.raises(InputError, match=cause):
        read(code)


@pytest.mark.parametrize(
    "code",
    [
        table("", "({a:g}, {b:g})", POINTS),
        table("Point[] stops = {", "  new Point({a:g}, {b:g}),", POINTS, "};"),
        str([tuple(point) for point in POINTS.tolist()]),
        json.dumps(POINTS.tolist()),
    ],
)
def test_points_are_read_too(code):
    np.testing.assert_array_equal(read(code).coordinates, POINTS)


@pytest.mark.parametrize(
    "text",
    [
        table("sep=;\nname;location", "{n};({a}, {b})"),
        table("Week = 30 (by day)\nname;location", "{n};({a}, {b})"),
        table("location;name", "({a}, {b});{n} (#{k})"),
        table("WKT", "POINT ({b} {a})"),
        table("name (as signed;WKT", "{n};POINT ({b} {a})"),
    ],
)
def test_a_table_with_brackets_is_no_code(text):
    np.testing.assert_array_equal(read(text).coordinates, DEGREES)
