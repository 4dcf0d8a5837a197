// The splitter's state. Its methods are spread over the files named below, one for each job.
#pragma once

#include <string>
#include <utility>

#include "splitter.hpp"

namespace text {

class Splitter {
  public:
    Splitter(std::string_view text, Lines lines, std::string_view closers)
        : text_(text), lines_(lines), closers_(closers) {}

    std::vector<Item> run(const Poll &poll);

  private:
    bool is_open() const { return begin_ != NOWHERE; }
    bool has_head() const { return head_.name.end; }

    // splitter.cpp: items and lists
    void extend();
    bool read_punctuation();
    void read_open();
    bool read_close();
    bool read_terminator();
    bool is_ring() const;
    bool is_inside_number() const;
    void open_lists();
    bool close_list();
    void finish_statement(bool is_terminated);
    void finish_item(bool is_terminated);
    void reset();

    // splitter_skipping.cpp
    std::size_t after_plain_terms();

    // splitter_lines.cpp: line breaks, and lines that hold no polynomial
    void read_line_break();
    std::size_t column(std::size_t at) const;
    bool skip_noise();
    bool is_statistic() const;
    bool skip_declaration();

    // splitter_heads.cpp: the left sides of assignments
    void take_tuple_as_name();
    bool read_head();
    bool read_arguments(Lexer &lexer, Head &head) const;

    const std::string_view text_;
    const Lines lines_;
    Lexer lexer_{text_};
    Token &token_ = lexer_.token;
    std::vector<Item> items_;
    std::string closers_;      // of the lists that are open
    std::size_t scanned_ = 0;  // where `after_plain_terms` last stopped

    // What stands before the item being read.
    std::size_t start_ = NOWHERE;
    Head head_;
    std::vector<List> opened_;
    unsigned marks_ = 0;

    // The item being read.
    std::size_t begin_ = NOWHERE, tokens_ = 0, depth_ = 0;
    std::size_t matrix_depth_ = 0;  // the depth inside det(...), where ; only ends a row; or 0
    std::size_t hanging_ = 0;       // the indentation of its last Hanging line
    Token last_;
    Kind before_last_ = Kind::End;
    bool has_equation_ = false, has_generators_ = false;
    std::vector<List> leading_;  // the brackets that it starts with and has not closed
    struct Break {
        std::size_t end, begin;
        Mark mark;
    };
    std::vector<Break> doubtful_lines_;
};

}  // namespace text
