// The innermost loops modulo a word prime, in the widest instructions that the processor has.
#pragma once

#include "rings.hpp"

// Whether the instructions that gather and spread bits under a mask may be used.
bool can_gather_bits();
bool can_multiply_without_carries();

Word dot_product(const WordPrime &field, const Word *a, const Word *b, size_t n);

// a[i] += a[i + step] for i = 0, 1, ..., n - 1.
void add_following(const WordPrime &field, Word *a, size_t step, size_t n);
