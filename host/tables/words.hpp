// Labels are compared as lists of words.
#pragma once

#include <string>
#include <string_view>

#include "host/core/message.hpp"

namespace shoal {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Splits case-folded text into runs of letters and runs of digits. The letters of every script count,
/// so that a word which shoal cannot read is not passed over as punctuation.
Names words_of(std::string_view text);

/// Whether `word` is one of the words in `list`, which are separated by single spaces.
bool is_listed(std::string_view word, std::string_view list);

bool has_listed_word(const Names& words, std::string_view list);

/// Splits the text at each separator, keeping empty parts. The parts are views of `text`.
std::vector<std::string_view> split_at(std::string_view text, char separator);

void replace_all(std::string& text, std::string_view from, std::string_view to);

}  // namespace shoal
