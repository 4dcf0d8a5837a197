// Gives each distinct name of a text a number.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace text {

struct Atom {
    std::string_view spelling;  // a name followed at once by "(" includes it
    std::size_t offset;         // of its first use
};

// Short spellings, packed into a word, are remembered in a small cache.
class AtomIndex {
  public:
    AtomIndex(std::vector<Atom> &atoms, std::size_t text_length)
        : atoms_(atoms),
          cache_bits_(std::clamp<int>(std::bit_width(text_length), 1, MOST_CACHE_BITS)) {}

    std::size_t find(std::string_view spelling, std::size_t offset) {
        if (spelling.size() >= sizeof(std::uint64_t)) return look_up(spelling, offset);
        std::uint64_t key = 1;
        for (char c : spelling)
            key = packed(key, c);
        return find(spelling, offset, key);
    }

    // For a caller that has packed the bytes itself, starting from 1.
    static std::uint64_t packed(std::uint64_t key, char c) {
        return key << 8 | static_cast<unsigned char>(c);
    }
    std::size_t find(std::string_view spelling, std::size_t offset, std::uint64_t key) {
        if (spelling.size() >= sizeof(std::uint64_t)) return look_up(spelling, offset);
        Slot &slot = cache_[key * 0x9e3779b97f4a7c15 >> (64 - cache_bits_)];
        if (slot.key != key) slot = {key, look_up(spelling, offset)};
        return slot.atom;
    }

  private:
    // Few of some hundred names collide in a cache of this size, which still fits the fastest
    // memory.
    static constexpr int MOST_CACHE_BITS = 11;
    struct Slot {
        std::uint64_t key;
        std::size_t atom;
    };

    std::size_t look_up(std::string_view spelling, std::size_t offset) {
        const auto [entry, is_new] = numbers_.try_emplace(spelling, atoms_.size());
        if (is_new) atoms_.push_back({spelling, offset});
        return entry->second;
    }

    std::vector<Atom> &atoms_;
    std::unordered_map<std::string_view, std::size_t> numbers_;
    const int cache_bits_;
    std::vector<Slot> cache_ = std::vector<Slot>(std::size_t{1} << cache_bits_);
};

}  // namespace text
