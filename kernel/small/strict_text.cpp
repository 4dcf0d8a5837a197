#include "strict_text.hpp"

#include "integers.hpp"

namespace small {
namespace {

// More could not be packed.
constexpr size_t MOST_VARIABLES = 64;
// So many digits stay below 2^INTEGER_BITS.
constexpr size_t MOST_DIGITS = 37;
// With no more pieces than this, multiplicities cannot overflow.
constexpr size_t MOST_PIECES = 100;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Takes the digits, or else the other characters, from the front of a name.
std::string_view take_run(std::string_view &name, bool of_digits) {
    size_t length = 0;
    while (length < name.size() && is_digit(name[length]) == of_digits)
        length++;
    std::string_view run = name.substr(0, length);
    name.remove_prefix(length);
    while (of_digits && run.starts_with('0'))
        run.remove_prefix(1);
    return run;
}

class Reader {
  public:
    explicit Reader(std::string_view text) : text_(text) {}

    Product read(const std::vector<std::string> &declared) {
        may_be_singular_ = text_.find_first_of(" ^") == text_.npos;
        if (text_.find('(') == text_.npos)
            read_sum();
        else
            read_product();
        decline_unless(at_ == text_.size() && !names_.empty());
        for (const auto name : names_) {
            // Where no product is written with *, xy may be one. Singular writes x2 for x^2.
            decline_unless(has_times_ || std::ranges::all_of(name.substr(1), is_digit));
            decline_unless(!may_be_singular_ || !is_digit(name.back()));
        }
        return packed(declared);
    }

  private:
    struct Use {
        std::uint32_t name, exponent;
    };
    // Each has the uses, or terms, from where the one before it ends.
    struct WrittenTerm {
        Integer numerator, denominator;
        size_t end;
    };
    struct WrittenSum {
        size_t end;
        int exponent;
    };

    char peek(size_t ahead = 0) const {
        return at_ + ahead < text_.size() ? text_[at_ + ahead] : 0;
    }

    bool accept(char c) {
        if (peek() != c) return false;
        at_++;
        return true;
    }

    // Takes one of two operators with the spaces around it, and returns it, or 0.
    char accept_operator(char one, char other) {
        const size_t space = peek() == ' ';
        const char c = peek(space);
        if (c != one && c != other) return 0;
        if (c == '*' && text_[at_ - 1] != ')') may_be_singular_ = false;
        at_ += space + 1;
        accept(' ');
        has_times_ |= c == '*';
        return c;
    }

    Integer read_number() {
        const size_t start = at_;
        decline_unless(is_digit(peek()) && peek() != '0');
        Wide value = 0;
        for (; is_digit(peek()); at_++)
            value = value * 10 + (peek() - '0');
        decline_unless(at_ - start <= MOST_DIGITS);
        return value;
    }

    int read_exponent() {
        if (peek() == '*' && peek(1) == '*')
            at_ += 2;
        else if (!accept('^'))
            return 1;
        const Integer exponent = read_number();
        decline_unless(exponent <= Integer(Layout::LARGEST_DEGREE));
        return exponent;
    }

    std::uint32_t read_name() {
        const size_t start = at_;
        decline_unless(is_letter(peek()));
        Word key = 0;  // the last characters, which nearly always settle a comparison
        for (; is_letter(peek()) || is_digit(peek()) || peek() == '_'; at_++)
            key = key << 8 | peek();
        const std::string_view name = text_.substr(start, at_ - start);
        for (size_t i = 0; i < keys_.size(); i++)
            if (keys_[i] == key && (name.size() < sizeof key || names_[i] == name)) return i;
        decline_unless(names_.size() < MOST_VARIABLES);
        keys_.push_back(key);
        names_.push_back(name);
        return names_.size() - 1;
    }

    void read_term(Integer sign) {
        Integer numerator = sign, denominator = 1;
        for (char operation = '*'; operation; operation = accept_operator('*', '/')) {
            if (operation == '/') {
                denominator = checked_product(denominator, read_number());
            } else if (is_digit(peek())) {
                numerator = checked_product(numerator, read_number());
            } else {
                const std::uint32_t name = read_name();
                uses_.push_back({name, std::uint32_t(read_exponent())});
            }
        }
        terms_.push_back({numerator, denominator, uses_.size()});
    }

    void read_sum() {
        for (char sign = accept('-') ? '-' : '+'; sign; sign = accept_operator('+', '-'))
            read_term(sign == '-' ? -1 : 1);
        sums_.push_back({terms_.size(), 1});
    }

    void add_piece(Integer coefficient) {
        terms_.push_back({coefficient, 1, uses_.size()});
        sums_.push_back({terms_.size(), 1});
    }

    void read_product() {
        if (accept('-')) add_piece(-1);
        for (char operation = '*'; operation; operation = accept_operator('*', '/')) {
            const bool is_number = is_digit(peek());
            if (is_number) {
                add_piece(read_number());
            } else if (accept('(')) {
                const size_t before = uses_.size();
                read_sum();
                // A number in brackets may be the label of a line.
                decline_unless(accept(')') && uses_.size() > before);
            } else {
                uses_.push_back({read_name(), 1});
                add_piece(1);
            }
            sums_.back().exponent = (operation == '/' ? -1 : 1) * (is_number ? 1 : read_exponent());
            decline_unless(sums_.size() <= MOST_PIECES);
        }
    }

    size_t largest_degree() const {
        size_t degrees[MOST_VARIABLES] = {}, largest = 0, start = 0;
        for (const WrittenTerm &term : terms_) {
            for (size_t i = start; i < term.end; i++) {
                degrees[uses_[i].name] += uses_[i].exponent;
                largest = std::max(largest, degrees[uses_[i].name]);
            }
            for (; start < term.end; start++)
                degrees[uses_[start].name] = 0;
        }
        return largest;
    }

    Product packed(std::vector<std::string> variables) const {
        if (variables.empty()) {
            variables.assign(names_.begin(), names_.end());
            std::ranges::sort(variables, naturally_before);
        }
        const Layout layout(variables.size(), largest_degree());
        std::vector<Monomial> units;
        for (const auto name : names_) {
            const size_t v = std::ranges::find(variables, name) - variables.begin();
            decline_unless(v < variables.size());
            units.push_back(layout.power(v, 1));
        }
        std::vector<Piece> pieces;
        size_t first = 0;
        for (const auto &[end, exponent] : sums_) {
            pieces.push_back(piece(first, end, units));
            pieces.back().exponent = exponent;
            first = end;
        }
        return {std::move(variables), layout, std::move(pieces)};
    }

    Piece piece(size_t first, size_t end, const std::vector<Monomial> &units) const {
        Integer common = 1;
        for (size_t i = first; i < end; i++)
            if (const Integer own = terms_[i].denominator; own != 1)
                common = checked_product(common / common_divisor(common, own), own);
        IntegerPoly f;
        f.reserve(end - first);
        for (size_t i = first; i < end; i++) {
            Monomial monomial = 0;
            for (size_t use = i ? terms_[i - 1].end : 0; use < terms_[i].end; use++)
                monomial += units[uses_[use].name] * uses_[use].exponent;
            const Integer scale = common == 1 ? 1 : common / terms_[i].denominator;
            f.push_back({monomial, checked_product(terms_[i].numerator, scale)});
        }
        combine(f, checked_sum);
        return {std::move(f), common, 1};
    }

    std::string_view text_;
    size_t at_ = 0;
    bool has_times_ = false;
    bool may_be_singular_ = false;  // it has no space and no ^, and * only after a bracket
    std::vector<std::string_view> names_;
    std::vector<Word> keys_;
    std::vector<Use> uses_;
    std::vector<WrittenTerm> terms_;
    std::vector<WrittenSum> sums_;
};

}  // namespace

bool naturally_before(const std::string &first, const std::string &second) {
    std::string_view a = first, b = second;
    for (bool of_digits = false;; of_digits = !of_digits) {
        if (of_digits && (a.empty() || b.empty())) return a == b ? first < second : a.empty();
        const std::string_view left = take_run(a, of_digits), right = take_run(b, of_digits);
        if (of_digits && left.size() != right.size()) return left.size() < right.size();
        if (left != right) return left < right;
    }
}

Product read_strictly(std::string_view text, const std::vector<std::string> &declared) {
    return Reader(text).read(declared);
}

}  // namespace small
