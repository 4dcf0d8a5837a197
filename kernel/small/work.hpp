// The budget of one call, and its fixed sequence of pseudo-random choices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace small {

using Word = std::uint64_t;
using Wide = unsigned __int128;
using Integer = __int128;
using std::size_t;

// Thrown where an answer cannot be had or proved here. The engine then takes over.
struct Declined {};

inline void decline_unless(bool condition) {
    if (!condition) throw Declined{};
}

// A step is about one product in an inner loop. No clock is read, so every run decides alike.
class Work {
  public:
    explicit Work(size_t steps) : left_(steps) {}

    size_t left() const { return left_; }

    // Gives up before the start of something that would not finish.
    void expect(size_t steps) const { decline_unless(steps <= left_); }

    void spend(size_t steps) {
        expect(steps);
        left_ -= steps;
    }

    // The generator SplitMix64.
    Word random() {
        state_ += 0x9e3779b97f4a7c15;
        Word z = (state_ ^ (state_ >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

  private:
    size_t left_;
    Word state_ = 0;
};

}  // namespace small
