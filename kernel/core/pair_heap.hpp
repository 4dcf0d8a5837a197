// The order in which products of blocks are taken.
#pragma once

#include "packing.hpp"

// The pairs (block of a, block of b) that come next: one for each block of a, largest key first.
class PairHeap {
  public:
    PairHeap(size_t key_words, const Blocks &a, const Blocks &b)
        : words_(key_words), a_(a), b_(b), partners_(a.size()), keys_(a.size() * words_) {}

    bool empty() const { return heap_.empty(); }
    const Word *top_key() const { return &keys_[heap_[0].block * words_]; }
    std::pair<size_t, size_t> top() const { return {heap_[0].block, partners_[heap_[0].block]}; }

    void push(size_t block) {
        heap_.emplace_back();
        rise(heap_.size() - 1, entry_for(block));
    }

    // Moves the top block on to its next partner. Without one, it leaves and the result is false.
    bool advance() {
        const size_t block = heap_[0].block;
        const bool stays = ++partners_[block] < b_.size();
        const Entry entry = stays ? entry_for(block) : heap_.back();
        if (!stays) heap_.pop_back();
        if (heap_.empty()) return false;
        // The entry most often belongs near the bottom, so sink without comparing it.
        size_t hole = 0;
        for (size_t child = 1; child < heap_.size(); child = 2 * child + 1) {
            if (child + 1 < heap_.size()) child += below(heap_[child], heap_[child + 1]);
            heap_[hole] = heap_[child];
            hole = child;
        }
        rise(hole, entry);
        return stays;
    }

  private:
    struct Entry {
        Word first_word;
        size_t block;
    };

    Entry entry_for(size_t block) {
        const Word *a = &a_.keys[block * words_], *b = &b_.keys[partners_[block] * words_];
        for (size_t i = 0; i < words_; i++)
            keys_[block * words_ + i] = a[i] + b[i];
        return {a[0] + b[0], block};
    }

    bool below(const Entry &x, const Entry &y) const {
        if (words_ == 1 || x.first_word != y.first_word) return x.first_word < y.first_word;
        return compare_words(&keys_[x.block * words_], &keys_[y.block * words_], words_) < 0;
    }

    void rise(size_t hole, Entry entry) {
        for (; hole && below(heap_[(hole - 1) / 2], entry); hole = (hole - 1) / 2)
            heap_[hole] = heap_[(hole - 1) / 2];
        heap_[hole] = entry;
    }

    const size_t words_;
    const Blocks &a_, &b_;
    std::vector<size_t> partners_;
    Words keys_;
    std::vector<Entry> heap_;
};
