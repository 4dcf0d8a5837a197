#include "hashed_sums.hpp"

namespace {

// Each probe beyond the first is a mispredicted branch, so a table that fits the cache stays nearly
// empty. A larger one waits on memory anyway.
size_t slots_for(size_t records) { return std::bit_ceil(records * (records > 1 << 15 ? 2 : 8)); }

}  // namespace

void CellTable::grow(size_t needed) {
    if (size_ > most_cells_) throw TooManyCells();
    room_ = std::bit_ceil(std::max<size_t>(needed, 32));
    records_.resize(room_ * stride_);
    slots_.assign(slots_for(room_), 0);
    base_ = 1;
    const size_t mask = slots_.size() - 1;
    for (size_t record = 0; record < size_; record++) {
        size_t slot = hash(cell(record), words_) & mask;
        while (slots_[slot])
            slot = (slot + 1) & mask;
        slots_[slot] = base_ + record;
    }
}

void CellTable::clear() {
    base_ += std::exchange(size_, 0);
    if (base_ > UINT32_MAX - room_) {
        std::fill(slots_.begin(), slots_.end(), 0);
        base_ = 1;
    }
}

void CellTable::push_late(size_t record) {
    late_.push_back(record);
    std::push_heap(late_.begin(), late_.end(), [&](size_t a, size_t b) { return below(a, b); });
}

size_t CellTable::pop_late() {
    std::pop_heap(late_.begin(), late_.end(), [&](size_t a, size_t b) { return below(a, b); });
    const size_t record = late_.back();
    late_.pop_back();
    return record;
}
