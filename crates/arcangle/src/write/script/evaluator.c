/* Finds the piece of a segment's own z, the nearer end of it (0 for its anchor), and the distance from
   there as a share of the step. A piece with an arc runs through that angle at a constant rate. */
static double NAME_locate(int s, double z, int *piece, int *end) {
    const int i = NAME_find(NAME_z, NAME_first[s], NAME_first[s + 1] - 2, z);
    const int side = $side, power = $power;
    const double damping = $damping, arc = $arc, length = NAME_z[i + 1] - NAME_z[i];
    double from = fabs(z - NAME_z[i + side]), to = fabs(NAME_z[i + 1 - side] - z), both, x, sum = 1;
    int k;
    *piece = i;
    *end = (z >= 1) != side;
    if (z <= 0 || z >= 1) return 0;
    if (arc > 0 && length > 0) {
        from = sin(from / length * arc);
        to = sin(to / length * arc);
    }
    to *= $odds;
    both = from + to > 0 ? from + to : 1;
    x = power == 1 ? from / both : power == 2 ? sqrt(from / both) : pow(from / both, 1.0 / power);
    if (to > 0) x *= damping;
    *end = x > 0.5;
    if (!*end) return x;
    if (damping < 1) return 1 - x;
    for (k = 1; k < power; ++k) sum = sum * x + 1;
    return to / (both * sum);
}

/* r on segment s, at that segment's own z. Neither half of a piece passes its middle. */
static double NAME_map(int s, double z) {
    int i, end;
    const double v = NAME_locate(s, z, &i, &end);
    const double step = NAME_x[i + 1] - NAME_x[i], middle = NAME_x[i] + step / 2;
    const double low = NAME_x[i] + step * v, high = NAME_x[i + 1] - step * v;
    const double x = end == $side ? (low > middle ? middle : low) : (high < middle ? middle : high);
    return $parameter;
}

