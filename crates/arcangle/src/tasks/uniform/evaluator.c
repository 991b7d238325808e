/* The piece of a z in [0, 1]. The guide leaves only a few to search. */
static int NAME_piece(double z) {
    const int part = (int)(z * $parts);
    return NAME_find(NAME_z, NAME_guide[part], NAME_guide[part + 1], z);
}

/* The share of piece i that lies between its anchor and z, under the piece's radical. */
static double NAME_v(int i, double z) {
    const int side = $side, power = $power;
    const double sigma = (side ? NAME_z[i + 1] - z : z - NAME_z[i]) / (NAME_z[i + 1] - NAME_z[i]);
    return power == 1 ? sigma : power == 2 ? sqrt(sigma) : pow(sigma, 1.0 / power);
}

/* Q(v). Piece i has gone v + v*(1 - v)*Q(v) of the way from its anchor, so its ends are exact. */
static double NAME_bend(int i, double v) {
    const double *q = NAME_q + $terms * i;
    return $horner;
}

/* r at a z strictly between 0 and 1. */
static double NAME_map(double z) {
    const int i = NAME_piece(z), s = $run, side = $side;
    const double v = NAME_v(i, z), from = NAME_x[i + s + side], to = NAME_x[i + s + 1 - side];
    const double way = (to - from) * v, x = from + way + way * (1 - v) * NAME_bend(i, v);
    return ($parameter)$offset;
}

/* $heading */
double @r(double z) {
    return z > 0 ? (z < 1 ? NAME_map(z) : $end) : z <= 0 ? $start : z;
}
