// Huge pages for large arrays: the first touch of a small page costs more than most passes spend on
// what it holds.
#pragma once

#include <cstdint>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

constexpr std::size_t page_bytes = 4096;

inline void ask_for_huge_pages([[maybe_unused]] void *block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    // A shorter block may not cover one huge page.
    constexpr std::size_t bytes_worth_huge_pages = 4 << 20;
    if (bytes < bytes_worth_huge_pages) return;
    // Whole pages are named, so that the block stays one mapping and can still be moved.
    const auto address = reinterpret_cast<std::uintptr_t>(block), offset = address % page_bytes;
    madvise(reinterpret_cast<void *>(address - offset), offset + bytes, MADV_HUGEPAGE);
#endif
}

template <class T> struct PagedAllocator {
    using value_type = T;

    PagedAllocator() = default;
    template <class Other> PagedAllocator(PagedAllocator<Other>) {}

    T *allocate(std::size_t count) {
        T *const block = std::allocator<T>().allocate(count);
        ask_for_huge_pages(block, count * sizeof(T));
        return block;
    }
    void deallocate(T *block, std::size_t count) { std::allocator<T>().deallocate(block, count); }
    bool operator==(const PagedAllocator &) const = default;
};
