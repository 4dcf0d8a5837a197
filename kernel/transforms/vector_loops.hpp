// The loops of loops.hpp, compiled once for each instruction set.
//
// The including file defines Vector, `width`, load, store, spread, and:
//   less_multiple(a, b, q, p)  a b - q p exactly, where q is near a b / p
//   nearest(a, b)              a b rounded to an integer, for |a b| < 2^51
//   repeat<n>(address)         n doubles, repeated to fill a vector
//   zip, unzip                 interleaving two vectors, and its inverse
// docs/methods/lifting.md derives the bounds that keep every step exact.

struct Residues {
    Vector p, reciprocal;

    explicit Residues(Modulus m) : p(spread(m.p)), reciprocal(spread(m.reciprocal)) {}

    Vector centred(Vector a) const { return a - nearest(a, reciprocal) * p; }
    // At most p/2 + |a|/8, for a centred w and |a| <= 4p.
    Vector times(Vector a, Vector w) const {
        return less_multiple(a, w, nearest(a * w, reciprocal), p);
    }
    void split(Vector &x, Vector &y, Vector w) const {
        const Vector turned = times(y, w);
        y = x - turned;
        x = x + turned;
    }
    void join(Vector &x, Vector &y, Vector w) const {
        const Vector difference = x - y;
        x = x + y;
        y = times(difference, w);
    }
};

// A block of this many residues stays in the first-level cache, and is done level by level.
constexpr size_t cached_block = 2048;
// This many products can be added to a centred residue before a double loses a bit.
constexpr size_t lazy_terms = 8;

// Block j holds a polynomial modulo x^size - roots[j]^2. Its halves become blocks 2j and 2j + 1.
template <bool Forward>
inline void one_level(double *data, size_t size, size_t j, const double *roots, const Residues &r) {
    const Vector w = spread(roots[j]);
    for (double *a = data, *b = data + size / 2; b < data + size; a += width, b += width) {
        Vector x = load(a), y = load(b);
        if constexpr (Forward) {
            x = r.centred(x);
            r.split(x, y, w);
        } else {
            r.join(x, y, w);
            x = r.centred(x);
        }
        store(a, x);
        store(b, y);
    }
}

template <bool Forward>
inline void two_levels(double *data, size_t size, size_t j, const double *roots,
                       const Residues &r) {
    const Vector w = spread(roots[j]), low = spread(roots[2 * j]), high = spread(roots[2 * j + 1]);
    const size_t quarter = size / 4;
    for (double *a = data; a < data + quarter; a += width) {
        Vector x0 = load(a), x1 = load(a + quarter);
        Vector x2 = load(a + 2 * quarter), x3 = load(a + 3 * quarter);
        if constexpr (Forward) {
            x0 = r.centred(x0);
            r.split(x0, x2, w);
            r.split(x1, x3, w);
            r.split(x0, x1, low);
            r.split(x2, x3, high);
        } else {
            r.join(x0, x1, low);
            r.join(x2, x3, high);
            r.join(x0, x2, w);
            r.join(x1, x3, w);
            x0 = r.centred(x0);
            x1 = r.centred(x1);
        }
        store(a, x0);
        store(a + quarter, x1);
        store(a + 2 * quarter, x2);
        store(a + 3 * quarter, x3);
    }
}

// One of the levels inside a vector, where `Blocks` blocks from j take turns along the lanes.
template <bool Forward, size_t Blocks>
inline void lane_level(double *data, size_t size, size_t j, const double *roots,
                       const Residues &r) {
    for (double *a = data; a < data + size; a += 2 * width, j += Blocks) {
        Vector x = load(a), y = load(a + width);
        if constexpr (Forward) {
            zip(x, y);
            x = r.centred(x);
            r.split(x, y, repeat<Blocks>(roots + j));
            if constexpr (Blocks == width) zip(x, y);
        } else {
            if constexpr (Blocks == width) unzip(x, y);
            r.join(x, y, repeat<Blocks>(roots + j));
            x = r.centred(x);
            unzip(x, y);
        }
        store(a, x);
        store(a + width, y);
    }
}

// All of those levels, for vectors that are the blocks from j on.
template <bool Forward, size_t Blocks = 2>
inline void lane_levels(double *data, size_t size, size_t j, const double *roots,
                        const Residues &r) {
    if constexpr (Blocks <= width) {
        if constexpr (Forward) lane_level<true, Blocks>(data, size, j, roots, r);
        lane_levels<Forward, 2 * Blocks>(data, size, 2 * j, roots, r);
        if constexpr (!Forward) lane_level<false, Blocks>(data, size, j, roots, r);
    }
}

void forward_block(double *data, size_t size, size_t columns, size_t j, const double *roots,
                   Modulus modulus) {
    const Residues r(modulus);
    if (size > cached_block) {
        two_levels<true>(data, size, j, roots, r);
        for (size_t i = 0; i < 4; i++)
            forward_block(data + i * size / 4, size / 4, columns, 4 * j + i, roots, modulus);
        return;
    }
    const size_t last = columns > width ? columns : width;
    size_t block = size, blocks = 1;
    if (__builtin_ctzll(size / last) % 2) {
        one_level<true>(data, size, j, roots, r);
        block /= 2;
        blocks = 2;
    }
    for (; block > last; block /= 4, blocks *= 4)
        for (size_t i = 0; i < blocks; i++)
            two_levels<true>(data + i * block, block, j * blocks + i, roots, r);
    if (columns == 1) lane_levels<true>(data, size, j * blocks, roots, r);
    for (double *a = data; a < data + size; a += width)
        store(a, r.centred(load(a)));
}

void backward_block(double *data, size_t size, size_t columns, size_t j, const double *roots,
                    Modulus modulus) {
    const Residues r(modulus);
    if (size > cached_block) {
        for (size_t i = 0; i < 4; i++)
            backward_block(data + i * size / 4, size / 4, columns, 4 * j + i, roots, modulus);
        two_levels<false>(data, size, j, roots, r);
        return;
    }
    size_t block = columns > width ? columns : width;
    size_t blocks = size >> __builtin_ctzll(block);
    if (columns == 1) lane_levels<false>(data, size, j * blocks, roots, r);
    while (blocks >= 4) {
        block *= 4;
        blocks /= 4;
        for (size_t i = 0; i < blocks; i++)
            two_levels<false>(data + i * block, block, j * blocks + i, roots, r);
    }
    if (blocks == 2) one_level<false>(data, size, j, roots, r);
}

void forward(double *data, size_t size, size_t columns, const double *roots, Modulus modulus) {
    forward_block(data, size, columns, 0, roots, modulus);
}

void backward(double *data, size_t size, size_t columns, const double *roots, Modulus modulus) {
    backward_block(data, size, columns, 0, roots, modulus);
}

void multiply(double *out, const double *a, const double *b, const double *c, const double *d,
              size_t count, Modulus modulus) {
    const Residues r(modulus);
    for (size_t i = 0; i < count; i += width) {
        const Vector product = r.times(load(a + i), load(b + i));
        store(out + i, c ? r.centred(product + r.times(load(c + i), load(d + i))) : product);
    }
}

void combine(double *out, const double *rows, size_t stride, const double *weights, size_t terms,
             size_t count, Modulus modulus) {
    const Residues r(modulus);
    for (size_t i = 0; i < count; i += width) {
        Vector sum = r.times(load(rows + i), spread(weights[0]));
        for (size_t j = 1; j < terms; j++) {
            if (j % lazy_terms == 0) sum = r.centred(sum);
            sum = sum + r.times(load(rows + j * stride + i), spread(weights[j]));
        }
        store(out + i, r.centred(sum));
    }
}

void convolve(double *out, const double *a, const double *b, size_t terms, size_t strips,
              size_t stride, Modulus modulus) {
    const Residues r(modulus);
    for (; strips--; out += strip_width, a += stride, b += stride)
        for (size_t lane = 0; lane < strip_width; lane += width) {
            Vector sum = load(out + lane);
            for (size_t i = 0; i < terms; i++) {
                const size_t row = i * strip_width;
                sum = sum + r.times(load(a + lane + row), load(b + lane - row));
                if ((i + 1) % lazy_terms == 0) sum = r.centred(sum);
            }
            store(out + lane, r.centred(sum));
        }
}
