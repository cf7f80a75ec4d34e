"""What a reader needs in order to compare. Our findings are not here: they are worked out from the runs."""

INTRODUCTION = """
Yuan Zhi, *Solving Multiple Traveling Salesmen Problem with Minimal Maximum*, Computer Systems &
Applications 27(7):145–149, 2018. Here its figures stand beside ours, and two claims that it makes without
figures are put to the test. Figures are lengths of the longest route, so lower is better; a gap is how far
ours is above the paper's.
"""

NOTES = {
    "table2": """
**Rounding.** The paper does not say how it measures a leg. Its 159 and 8,507 are shorter than the best
values known for exact distances, 159.57 and 8,509.16, but can be had when each leg is rounded to a whole
number. So we round the legs for Table 2, and not for Table 3, as the later literature does not. The paper's
two tables disagree with each other in five rows.

**Iterations.** The paper's CSA ends when the candidate sets of all kept solutions are empty. For mtsp51 one
set holds some 1,400 pairs and gives up 4 an iteration, which takes about 350 iterations. Its counts of 4 to
50 cannot mean that. We read them as the iteration in which the best solution was found, and show ours
likewise.
""",
    "table3": """
Two published figures for mtsp100 do not fit exact distances. CSA's 8,507 comes out with rounded legs, as
in Table 2, and ACO's 6,356 for m = 20 is below the round trip to the farthest city, 6,358.49.
""",
    "table4": """
**The scrambled matrix.** In Knuth's `miles.dat` the numbers under city *k* are its distances to the cities
*k*−1, *k*−2, …, 0. Read so, someone must drive from Youngstown to Salinas and back, 5,380 miles, and the
paper's 2,748 is impossible. Read in the opposite order, the matrix fits no map and breaks the triangle
inequality, but the routes that the paper prints measure exactly 2,748 on it. We call that matrix
`sgb128-paper` and the true one `sgb128`. Most of the other algorithms' figures are below 5,380 too. We do
not know what distances they were run on; our reconstructions of them ran on both.
""",
}
