/* The first interval from `first` to `last` that reaches z, by binary search. */
static int NAME_find(const double *starts, int first, int last, double z) {
    int count = last - first + 1;
    if (z >= 1) return last;
    while (count > 1) {
        const int half = count / 2;
        first += z > starts[first + half] ? half : 0;
        count -= half;
    }
    return first;
}

