/* p as polynomials in (v - center)*scale, for a distance v up to top from an end of a piece. */
struct NAME_cell {
    double top, center, scale, p[$rows][$terms];
};

static const struct NAME_cell NAME_cells[] = {
$cells};

/* p at a distance v from the outer end of one half of a piece, as a share of the piece. */
static void NAME_point(int half, double v, double *point) {
    const struct NAME_cell *cell = &NAME_cells[NAME_halves[half]];
    int row, k;
    while (v > cell->top) ++cell;
    /* The numerators come first, and then any denominators. */
    for (row = 0; row < $rows; ++row) {
        double sum = 0;
        for (k = $terms - 1; k >= 0; --k) sum = sum * ((v - cell->center) * cell->scale) + cell->p[row][k];
        if (row < $dimension) point[row] = sum; else point[row % $dimension] /= sum;
    }
}

