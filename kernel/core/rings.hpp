// Coefficient arithmetic, behind one interface that every loop is written against.
//
// An element is width() words, and all of them are zero in the element 0. Products are summed
// unreduced in wide() words that start at zero: load and add_product add to such a sum, and reduce
// turns it into an element, spoiling it. Fields also have add, subtract, read and write, which
// convert coordinates. A ring holds scratch space, so each call works on its own copy.
#pragma once

#include "big_prime.hpp"
#include "binary_field.hpp"
#include "extension.hpp"
#include "integers.hpp"
#include "small_field.hpp"
#include "two_word_prime.hpp"
#include "word_prime.hpp"
