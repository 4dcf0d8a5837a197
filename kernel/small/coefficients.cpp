#include "coefficients.hpp"

#include "fractions.hpp"

namespace small {
namespace {

// Brackets are read by recursion.
constexpr size_t DEEPEST_NESTING = 100;
// So many digits stay below 2^INTEGER_BITS.
constexpr size_t LONGEST_NUMBER = 37;
// Beyond this many, looking names up one by one would be slow, and so would a power of them.
constexpr size_t MOST_NAMES = 256;
// What making or moving a summand costs.
constexpr size_t STEPS_FOR_A_SUMMAND = 50;

constexpr std::string_view DIGITS = "0123456789", BLANKS = " \t\r\n", SIGNS = "+-*/^(),";

bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool continues_name(char c) { return starts_name(c) || (c >= '0' && c <= '9'); }

// A sign stands for itself.
enum Kind : char { END = 0, NUMBER, VARIABLE, COLLECTED, QUOTIENT };

struct Token {
    char kind;
    Integer value = 0;  // of a number, or the place of a name
};

class Tokens {
  public:
    Tokens(std::string_view text, const Names &heads) : rest_(text) {
        for (; !rest_.empty(); skip(rest_.find_first_not_of(BLANKS)))
            if (starts_name(rest_[0]))
                read_name(heads);
            else if (continues_name(rest_[0]))
                read_number();
            else if (BLANKS.find(rest_[0]) == BLANKS.npos)
                read_sign();
        all.push_back({END});
    }

    std::vector<Token> all;
    Names variables, collected;

  private:
    std::string_view skip(size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void read_sign() {
        decline_unless(SIGNS.find(rest_[0]) != SIGNS.npos);
        all.push_back({skip(1)[0]});
    }

    void read_number() {
        const std::string_view digits = skip(rest_.find_first_not_of(DIGITS));
        decline_unless(digits.size() <= LONGEST_NUMBER && (digits[0] != '0' || digits.size() == 1));
        Integer value = 0;
        for (const char digit : digits)
            value = 10 * value + (digit - '0');
        all.push_back({NUMBER, value});
    }

    void read_name(const Names &heads) {
        const size_t length = std::ranges::find_if_not(rest_, continues_name) - rest_.begin();
        const std::string_view word = rest_.substr(0, length), after = rest_.substr(length);
        if (std::ranges::find(heads, word) != heads.end()) {
            const bool is_call = after.starts_with('[') || after.starts_with('(');
            add(COLLECTED, collected, skip(length + (is_call ? arguments_length(after) : 0)));
        } else if (after.starts_with('(') && (word == "rat" || word == "prf")) {
            all.push_back({QUOTIENT});
            skip(length + 1);
        } else {
            add(VARIABLE, variables, skip(length));
        }
    }

    // The caller has the general reader confirm that the whole is one call.
    static size_t arguments_length(std::string_view text) {
        size_t depth = 0, length = 0;
        do {
            decline_unless(length < text.size());
            const char c = text[length++];
            depth += (c == '[' || c == '(') - (c == ']' || c == ')');
        } while (depth);
        return length;
    }

    void add(Kind kind, Names &names, std::string_view name) {
        const size_t place = std::ranges::find(names, name) - names.begin();
        if (place == names.size()) names.emplace_back(name);
        decline_unless(place < MOST_NAMES);
        all.push_back({kind, Integer(place)});
    }

    std::string_view rest_;
};

// Summands with different keys, none of them zero.
using Value = std::vector<std::pair<Key, Fraction>>;

size_t copying_steps(const Value &value) {
    size_t steps = 0;
    for (const auto &[key, fraction] : value) {
        steps += STEPS_FOR_A_SUMMAND + key.size() + fraction.top.size();
        for (const auto &power : fraction.powers)
            steps += STEPS_FOR_A_SUMMAND + power.base.size();
    }
    return steps;
}

class Evaluator {
  public:
    Evaluator(const Tokens &tokens, const Names &variables, Work &work)
        : arithmetic(variables.size(), work), next_(tokens.all.data()), work_(work) {
        for (const std::string &name : tokens.variables) {
            const size_t v = std::ranges::find(variables, name) - variables.begin();
            decline_unless(v < variables.size());
            monomials_.push_back(arithmetic.layout.power(v, 1));
        }
    }

    const FractionArithmetic arithmetic;

    Value read() {
        Value value = read_sum();
        decline_unless(next_->kind == END);
        return value;
    }

  private:
    bool accept(char kind) {
        if (next_->kind != kind) return false;
        next_++;
        return true;
    }

    void expect(char kind) { decline_unless(accept(kind)); }

    Value read_sum() {
        decline_unless(++depth_ <= DEEPEST_NESTING);
        Value all;
        do {
            const bool is_negative = !accept('+') && accept('-');
            for (auto &summand : read_term()) {
                if (is_negative) summand.second.below = -summand.second.below;
                all.push_back(std::move(summand));
            }
        } while (next_->kind == '+' || next_->kind == '-');
        depth_--;
        return added(std::move(all));
    }

    Value read_term() {
        Value value = read_factor();
        for (bool divides; (divides = accept('/')) || accept('*');)
            value = product(std::move(value), divides ? power(read_factor(), -1) : read_factor());
        return value;
    }

    Value read_factor() {
        Value base = read_base();
        if (!accept('^')) return base;
        const bool has_bracket = accept('('), is_negative = has_bracket && accept('-');
        const Integer exponent = next_->value;
        expect(NUMBER);
        if (has_bracket) expect(')');
        decline_unless(exponent && exponent <= Integer(Layout::LARGEST_DEGREE));
        return power(std::move(base), is_negative ? -exponent : exponent);
    }

    Value read_base() {
        const Integer value = next_->value;
        if (accept(NUMBER)) return value ? single({}, {0, value}) : Value();
        if (accept(VARIABLE)) return single({}, {monomials_[value], 1});
        if (accept(COLLECTED)) return single({int(value)}, {0, 1});
        const bool is_quotient = accept(QUOTIENT);
        if (!is_quotient) expect('(');
        Value inside = read_sum();
        if (is_quotient) {
            expect(',');
            inside = product(std::move(inside), power(read_sum(), -1));
        }
        expect(')');
        return inside;
    }

    static Value single(Key key, Term<Integer> term) {
        Value value;
        value.emplace_back(std::move(key), Fraction{{term}});
        return value;
    }

    Value added(Value summands) const {
        if (summands.size() == 1) return summands;
        work_.spend(STEPS_FOR_A_SUMMAND * summands.size());
        if (!std::ranges::is_sorted(summands, {}, &Value::value_type::first))
            std::ranges::stable_sort(summands, {}, &Value::value_type::first);
        Value total;
        std::vector<Fraction> alike;
        for (size_t i = 0; i < summands.size(); i++) {
            auto &[key, fraction] = summands[i];
            alike.push_back(std::move(fraction));
            if (i + 1 < summands.size() && summands[i + 1].first == key) continue;
            Fraction sum = arithmetic.sum(alike);
            if (!sum.top.empty()) total.emplace_back(std::move(key), std::move(sum));
            alike.clear();
        }
        return total;
    }

    void multiply(Value::value_type &left, Value::value_type right) const {
        Key &key = left.first;
        key.insert(key.end(), right.first.begin(), right.first.end());
        decline_unless(key.size() <= MOST_NAMES);
        std::ranges::sort(key);
        arithmetic.multiply(left.second, std::move(right.second));
    }

    Value product(Value left, Value right) const {
        if (left.size() == 1 && right.size() == 1) {
            multiply(left[0], std::move(right[0]));
            return left;
        }
        work_.spend(copying_steps(left) * right.size() + copying_steps(right) * left.size());
        Value all;
        for (const auto &a : left)
            for (const auto &b : right)
                multiply(all.emplace_back(a), b);
        return added(std::move(all));
    }

    Value power(Value base, int exponent) const {
        if (base.size() == 1 && base[0].first.empty()) {
            arithmetic.raise(base[0].second, exponent);
            return base;
        }
        decline_unless(exponent > 0);
        Value result = base;
        for (int i = 1; i < exponent; i++)
            result = product(std::move(result), base);
        return result;
    }

    const Token *next_;
    Work &work_;
    std::vector<Monomial> monomials_;
    size_t depth_ = 0;
};

}  // namespace

Coefficients collect_strictly(std::string_view text, const Names &heads, const Names &declared,
                              Work &work) {
    Tokens tokens(text, heads);
    Names variables = declared.empty() ? tokens.variables : declared;
    if (declared.empty()) std::ranges::sort(variables, naturally_before);
    Evaluator evaluator(tokens, variables, work);
    Coefficients result{{variables, std::move(tokens.collected)}, {}};
    for (auto &[key, fraction] : evaluator.read()) {
        Product product{variables, evaluator.arithmetic.layout, {}};
        product.pieces.push_back({std::move(fraction.top), fraction.below, 1});
        for (auto &[base, exponent] : fraction.powers)
            product.pieces.push_back({std::move(base), 1, exponent});
        result.second.emplace_back(std::move(key), Answer(std::move(product), 0, work));
    }
    return result;
}

}  // namespace small
