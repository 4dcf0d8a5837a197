// Sorting packed monomials that mostly come in sorted runs.
#pragma once

#include "bit_fields.hpp"
#include "buffer.hpp"

class Ranking {
  public:
    struct Entry {
        Word first_word;
        size_t index;
    };

    // Ranks `count` monomials of `words` words, which lie `stride` words apart, from the greatest.
    void sort(const Word *monomials, size_t count, size_t words, size_t stride, Unlocked &run);

    const Entry &operator[](size_t rank) const { return entries_[rank]; }

  private:
    template <class Below> void merge_runs(Below below, Unlocked &run);

    Buffer<Entry> entries_, merged_;
    Buffer<size_t> run_starts_;
};
