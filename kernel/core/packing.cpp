#include "packing.hpp"

Packing::Packing(const Words &degrees, size_t keyed, bool dense)
    : keyed(keyed), keys(degrees, 0, keyed), box(dense), variables_(degrees.size()),
      cells_(degrees, dense ? variables_ : keyed, variables_) {
    for (size_t i = keyed; dense && i < variables_; i++) {
        digits_.push_back({degrees[i] + 1, (Word(1) << reciprocal_bits) / (degrees[i] + 1) + 1});
        box *= degrees[i] + 1;
    }
}

template <class E> Word Packing::cell_number(const E *row) const {
    Word cell = 0;
    row += keyed;
    for (const Digit &digit : digits_)
        cell = cell * digit.radix + *row++;
    require(cell < box, "an exponent is over its degree");
    return cell;
}

void Packing::pack_cells(Word *out, const Rows &rows, size_t first, size_t end) const {
    if (!box) return cells_.pack(out, rows, first, end);
    rows.typed(first, [&](const auto *row) {
        for (size_t i = 0; first + i < end; i++)
            out[i] = cell_number(row + i * rows.variables);
    });
}

Words Packing::pack_cell(const Words &monomial) const {
    Words cell(cell_words());
    if (box)
        cell[0] = cell_number(monomial.data());
    else
        cells_.pack(cell.data(), monomial);
    return cell;
}

Blocks Packing::pack(const Rows &rows, Unlocked &run) const {
    Blocks blocks;
    blocks.cells.reserve(rows.count * cell_words());
    while (blocks.terms < rows.count) {
        const size_t first = blocks.terms, end = rows.end_of_agreement(first, keyed);
        keys.pack(blocks.keys.extend(keys.words), rows, first, first + 1);
        pack_cells(blocks.cells.extend((end - first) * cell_words()), rows, first, end);
        blocks.ends.push_back(end);
        blocks.terms = end;
        run.poll((end - first) * rows.variables);
    }
    return blocks;
}

template <class E>
void Packing::unpack_rows(E *table, const Blocks &blocks, size_t first, size_t end,
                          Unlocked &run) const {
    const size_t n = variables_, words = cell_words();
    const E *const limit = table + blocks.start(end) * n;
    for (size_t block = first; block < end; block++) {
        const Word *const key = &blocks.keys[block * keys.words];
        for (size_t term = blocks.start(block), stop = blocks.ends[block]; term < stop; term++) {
            E *const row = table + term * n;
            keys.unpack(row, key, limit);
            if (box) {
                Word number = blocks.cells[term];
                for (size_t i = digits_.size(); i--;)
                    row[keyed + i] = digits_[i].take_from(number);
            } else {
                cells_.unpack(row, &blocks.cells[term * words], limit);
            }
        }
        run.poll((blocks.ends[block] - blocks.start(block)) * n);
    }
}

void Packing::unpack(std::uint8_t *table, size_t exponent_bytes, const Blocks &blocks, size_t first,
                     size_t end, Unlocked &run) const {
    with_unsigned(exponent_bytes, [&]<class E>(E) {
        unpack_rows(reinterpret_cast<E *>(table), blocks, first, end, run);
    });
}

Packing::Range::Range(const Packing &packing, const Words &least, const Words &greatest)
    : packing_(packing), least_(least), greatest_(greatest), least_key_(packing.keys.words),
      greatest_key_(least_key_), least_cell_(packing.pack_cell(least)),
      greatest_cell_(packing.pack_cell(greatest)) {
    packing.keys.pack(least_key_.data(), least);
    packing.keys.pack(greatest_key_.data(), greatest);
}

bool Packing::Range::holds_key(const Word *key) const {
    return packing_.keys.divides(least_key_.data(), key) &&
           packing_.keys.divides(key, greatest_key_.data());
}

bool Packing::Range::holds_cell(const Word *cell) const {
    if (!packing_.box)
        return packing_.cells_.divides(least_cell_.data(), cell) &&
               packing_.cells_.divides(cell, greatest_cell_.data());
    Word number = *cell;
    for (size_t i = packing_.digits_.size(); i--;) {
        const Word exponent = packing_.digits_[i].take_from(number);
        if (exponent < least_[packing_.keyed + i] || exponent > greatest_[packing_.keyed + i])
            return false;
    }
    return true;
}
