// Runs everything in kernel/text on arbitrary bytes, and checks what must hold for any input.
#include <cstdlib>

#include "printer.hpp"
#include "splitter.hpp"
#include "table.hpp"

using namespace text;

namespace {

const Poll NO_POLL = [] {};

void check(bool condition) {
    if (!condition) std::abort();
}

// The text and its NUL in a block of just that size, so that reading further is caught.
struct Exact {
    explicit Exact(std::string_view text) : bytes(text.size() + 1) {
        std::copy(text.begin(), text.end(), bytes.begin());
    }
    std::string_view view() const { return {bytes.data(), bytes.size() - 1}; }
    std::vector<char> bytes;
};

struct Arrays {
    std::vector<std::uint64_t> exponents;
    std::vector<Limb> limbs;
    bool operator==(const Arrays &) const = default;
};

// With every scalar equal to 1.
Arrays write(const Table &table, std::size_t width) {
    Arrays arrays{std::vector<std::uint64_t>(table.size() * table.shifts.size()),
                  std::vector<Limb>(table.size() * width)};
    std::vector<Limb> ones(table.scalars.size() * width);
    for (std::size_t i = 0; i < ones.size(); i += width)
        ones[i] = 1;
    table.write(ones.data(), {1, width}, arrays.exponents.data(), arrays.limbs.data(), NO_POLL);
    for (std::uint64_t exponent : arrays.exponents)
        check(exponent <= table.degree);
    return arrays;
}

// Printing a flat sum and reading it again gives the same arrays.
void check_round_trip(const Table &table) {
    const std::size_t width = table.digits / 16 + 1;
    const Arrays arrays = write(table, width);
    if (table.degree >> 63) return;
    const Exact printed(print_terms(arrays.exponents.data(), table.size(), {"a", "b", "c"},
                                    integer_writer(arrays.limbs.data(), width),
                                    {"*", "^", "", false}, NO_POLL));
    const Program again = parse(printed.view(), {1}, NO_POLL);
    std::vector<std::int64_t> columns;
    for (const Atom &atom : again.atoms)
        columns.push_back(atom.spelling[0] - 'a');
    check(again.steps.size() == 1 && write(Table(again, 0, columns, 3, NO_POLL), width) == arrays);
}

// The steps never run out of operands, and leave one.
void check_steps(const Program &program) {
    std::int64_t height = 0;
    for (const Step &step : program.steps) {
        const bool combines = step.op != Op::Power && step.op != Op::Raise;
        check(step.op != Op::Leaf || step.value < std::ssize(program.leaves));
        height += step.op == Op::Leaf ? 1 : combines ? 1 - step.value : 0;
        check(height >= 1 && step.begin <= step.end && step.end <= program.text.size());
    }
    check(height == 1);
}

void check_expression(std::string_view text, const Options &options = {200}) {
    const Exact exact(text);
    try {
        const Program program = parse(exact.view(), options, NO_POLL);
        check_steps(program);
        std::vector<std::int64_t> columns;
        for (const Atom &atom : program.atoms)
            columns.push_back(is_digit(atom.spelling[0]) ? CONSTANT : atom.offset % 3);
        for (std::size_t leaf = 0; leaf < program.leaves.size(); ++leaf) {
            const Table table(program, leaf, columns, 3, NO_POLL);
            try {
                check_round_trip(table);
            } catch (const ParseError &) {
                check(false);
            }
        }
    } catch (const ParseError &error) {
        check(error.begin <= error.end && error.end <= text.size());
    }
}

// Items come in order, with what stands before each, and every list that is opened is closed.
void check_items(const std::vector<Item> &items, std::size_t size) {
    std::size_t reached = 0, depth = 0;
    check(items.empty() || !(items.front().marks & (MayContinue | LikelyContinues)));
    for (const Item &item : items) {
        check(reached <= item.start);
        reached = item.start;
        for (const List &list : item.opened) {
            check(reached < list.bracket.end);
            reached = list.bracket.end;
        }
        check(reached <= item.begin && item.begin <= item.end && item.end <= size);
        check(item.head.name.begin <= item.head.name.end && item.head.end <= item.begin);
        reached = item.begin;
        depth += item.opened.size();
        check(item.closed <= depth && (depth || !(item.marks & Unclosed)));
        depth -= item.closed;
    }
    check(depth == 0);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
    const Exact exact({reinterpret_cast<const char *>(data), size});
    check_expression(exact.view());
    check_expression(exact.view(), {.nesting_limit = 200, .is_opaque = true, .heads = {"det"}});
    check_expression(exact.view(), {.nesting_limit = 200, .is_matrix = true});
    for (Lines lines : {Lines::Auto, Lines::Join, Lines::Split}) {
        const std::vector<Item> items = split(exact.view(), lines, "", NO_POLL);
        check_items(items, size);
        for (const Item &item : items)
            if (lines == Lines::Auto)
                check_expression(exact.view().substr(item.begin, item.end - item.begin));
    }
    return 0;
}
