// A growing array for results of unknown or large size.
#pragma once

#include <cstdlib>
#include <cstring>
#include <utility>

#include "running.hpp"

// Unlike a vector it leaves new room untouched and grows without copying where the system can.
template <class T> class Buffer {
  public:
    Buffer() = default;
    explicit Buffer(size_t size) { extend(size); }
    Buffer(Buffer &&other) noexcept { *this = std::move(other); }
    Buffer &operator=(Buffer &&other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(room_, other.room_);
        return *this;
    }
    ~Buffer() { std::free(data_); }

    size_t size() const { return size_; }
    T *data() { return data_; }
    const T *data() const { return data_; }
    T &operator[](size_t i) { return data_[i]; }
    const T &operator[](size_t i) const { return data_[i]; }
    T &back() { return data_[size_ - 1]; }

    // Adds `count` items with no value yet, and returns the first.
    T *extend(size_t count) {
        if (size_ + count > room_) [[unlikely]]
            reserve(std::max(size_ + count, 2 * room_ + least_room));
        return data_ + std::exchange(size_, size_ + count);
    }
    void push_back(const T &item) { *extend(1) = item; }
    void append(const T *items, size_t count) {
        T *const out = extend(count);
        if (count == 1)
            *out = *items;
        else
            std::copy_n(items, count, out);
    }
    void resize(size_t size) {
        size_ = 0;
        extend(size);
    }

    [[gnu::noinline]] void reserve(size_t room) {
        if (room <= room_) return;
        reallocate(room);
        ask_for_huge_pages(data_, room * sizeof(T));
    }

    // Hands the memory to NumPy. Needs the interpreter lock.
    nb::object to_numpy(const Shape &shape) && {
        if (!room_ || (room_ - size_) * sizeof(T) > page_bytes) reallocate(size_ + 1);
        nb::capsule owner(data_, [](void *p) noexcept { std::free(p); });
        T *const kept = std::exchange(data_, nullptr);
        return nb::ndarray<nb::numpy, T>(kept, shape.size(), shape.data(), owner).cast();
    }

  private:
    static constexpr size_t least_room = 16;

    void reallocate(size_t room) {
        void *const moved =
            room > SIZE_MAX / sizeof(T) ? nullptr : std::realloc(data_, room * sizeof(T));
        if (!moved) throw std::bad_alloc();
        data_ = static_cast<T *>(moved);
        room_ = room;
    }

    T *data_ = nullptr;
    size_t size_ = 0, room_ = 0;
};
