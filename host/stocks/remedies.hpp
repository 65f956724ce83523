// The flags that messages offer, written so that they can be pasted into a shell.
#pragma once

#include <string>
#include <string_view>

namespace shoal {

/// The sentence that ends the error for a bad cell.
std::string correct_or_declare_missing(std::string_view cell);

}  // namespace shoal
